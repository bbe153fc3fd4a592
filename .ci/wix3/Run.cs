// `run TOOL ARGUMENT…` runs candle or light with Windows' code pages, which .NET Core does not have.
using System;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;

unsafe class WindowsPage : Encoding
{
    [DllImport("kernel32")]
    static extern int WideCharToMultiByte(
        int page, int flags, char* from, int count, byte* to, int room, IntPtr substitute, out int lost);

    [DllImport("kernel32")]
    static extern int MultiByteToWideChar(int page, int flags, byte* from, int count, char* to, int room);

    public WindowsPage(int number) : base(number) { }

    public override int GetBytes(char[] chars, int start, int count, byte[] bytes, int at)
    {
        if (count == 0) return 0;
        fixed (char* from = chars)
        fixed (byte* to = bytes)
        {
            int room = bytes == null ? 0 : bytes.Length - at;
            int lost;
            int written = WideCharToMultiByte(CodePage, 0, from + start, count, to + at, room, IntPtr.Zero, out lost);
            if (lost != 0) throw new EncoderFallbackException();
            return written;
        }
    }

    public override int GetChars(byte[] bytes, int start, int count, char[] chars, int at)
    {
        if (count == 0) return 0;
        fixed (byte* from = bytes)
        fixed (char* to = chars)
        {
            int room = chars == null ? 0 : chars.Length - at;
            return MultiByteToWideChar(CodePage, 0, from + start, count, to + at, room);
        }
    }

    public override int GetByteCount(char[] chars, int start, int count) => GetBytes(chars, start, count, null, 0);
    public override int GetCharCount(byte[] bytes, int start, int count) => GetChars(bytes, start, count, null, 0);
    public override int GetMaxByteCount(int chars) => 2 * chars + 2;
    public override int GetMaxCharCount(int bytes) => bytes + 1;
}

class Run : EncodingProvider
{
    public override Encoding GetEncoding(int number)
    {
        bool isUtf16 = number == 1200 || number == 1201;
        return number >= 874 && number <= 1258 && !isUtf16 ? new WindowsPage(number) : null;
    }

    public override Encoding GetEncoding(string name) => name.ToLower() == "windows-1252" ? GetEncoding(1252) : null;

    static int Main(string[] arguments)
    {
        Encoding.RegisterProvider(new Run());
        string[] rest = arguments.Skip(1).ToArray();
        return (int)Assembly.Load(arguments[0]).EntryPoint.Invoke(null, new object[] { rest });
    }
}
