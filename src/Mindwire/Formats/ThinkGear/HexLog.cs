namespace Mindwire.Formats.ThinkGear;

/// <summary>
/// Reads the vendor's stream log piece by piece. Every word of two hex digits is a byte; time stamps and comments
/// after <c>#</c> are passed over.
/// </summary>
internal struct HexLog
{
    private const int NoByte = 3;

    private int _digits;
    private int _value;
    private bool _inComment;

    /// <summary>Replaces the start of the text with the bytes that it spells, and returns their number.</summary>
    public int Decode(Span<byte> text)
    {
        int count = 0;
        foreach (byte letter in text)
        {
            if (letter <= ' ' || letter == '#')
            {
                if (_digits == 2)
                    text[count++] = (byte)_value;
                _digits = 0;
                _inComment = letter == '#' || (_inComment && letter is not ((byte)'\n' or (byte)'\r'));
            }
            else if (_inComment || _digits >= 2 || !char.IsAsciiHexDigit((char)letter))
            {
                _digits = NoByte;
            }
            else
            {
                _value = (_value << 4) | (letter <= '9' ? letter - '0' : (letter | 0x20) - 'a' + 10);
                _digits++;
            }
        }

        return count;
    }
}
