// As much of System.CodeDom as WiX 3 uses. .NET Core does not have it.
using System.IO;

namespace System.CodeDom.Compiler
{
    public class TempFileCollection : IDisposable
    {
        public TempFileCollection() : this(null, false) { }

        public TempFileCollection(string folder) : this(folder, false) { }

        public TempFileCollection(string folder, bool keepFiles)
        {
            TempDir = folder ?? "";
            string parent = TempDir == "" ? Path.GetTempPath() : TempDir;
            BasePath = Path.Combine(parent, Guid.NewGuid().ToString("N").Substring(0, 8));
        }

        public bool KeepFiles { get; set; }
        public string TempDir { get; }
        public string BasePath { get; }

        public string AddExtension(string extension) => BasePath + "." + extension;
        public string AddExtension(string extension, bool keepFile) => AddExtension(extension);
        public void AddFile(string name, bool keepFile) { }
        public void Delete() { }
        public void Dispose() { }
    }
}
