using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Mindwire.Tests.Support;

/// <summary>A root and a server's certificate, made anew for each use.</summary>
internal static class TestCertificates
{
    /// <param name="host">A name or an IP address.</param>
    /// <param name="daysLeft">Of the server's certificate; below 0 for one that has expired.</param>
    public static (X509Certificate2 Root, X509Certificate2 Server) Make(string host, int daysLeft = 1)
    {
        using ECDsa rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            serverKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        var authority = new CertificateRequest($"CN=Test root {Guid.NewGuid():N}", rootKey, HashAlgorithmName.SHA256);
        authority.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        X509Certificate2 root = authority.CreateSelfSigned(now.AddDays(-10), now.AddDays(10));

        var names = new SubjectAlternativeNameBuilder();
        if (System.Net.IPAddress.TryParse(host, out System.Net.IPAddress? address))
            names.AddIpAddress(address);
        else
            names.AddDnsName(host);
        var request = new CertificateRequest("CN=Test server", serverKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 signed = request.Create(root, now.AddDays(-5), now.AddDays(daysLeft), [1]);
        using X509Certificate2 withKey = signed.CopyWithPrivateKey(serverKey);

        // Windows serves TLS only with a key that was imported.
        return (root, X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null));
    }
}
