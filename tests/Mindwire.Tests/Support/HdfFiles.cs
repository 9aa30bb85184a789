namespace Mindwire.Tests.Support;

/// <summary>The files of tests/reference/write_hdf.py, written when the first is asked for.</summary>
public sealed class HdfFiles : IDisposable
{
    private readonly TempFolder _folder = new();

    public string this[string name]
    {
        get
        {
            if (!File.Exists(_folder.File(name)))
                Tool.Python("write_hdf.py", _folder.Path);
            return _folder.File(name);
        }
    }

    public void Dispose() => _folder.Dispose();
}
