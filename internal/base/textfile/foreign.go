package textfile

import (
	"regexp"
	"strings"
)

const (
	unpackIt   = "unpack it or save it as text, plain or gzipped"
	exportIt   = "export its table as CSV"
	downloadIt = "download the file itself, with the page's Raw or Download button"
	findIt     = "check that it is the right file"
)

// foreignKinds are files that nothing here reads, by how they begin.
var foreignKinds = []struct {
	offset             int
	mark, kind, remedy string
}{
	{0, "PK\x03\x04", "a zip archive or a workbook", unpackIt},
	{0, "\xd0\xcf\x11\xe0", "a workbook", unpackIt},
	{0, "BZh91AY", "compressed with bzip2", unpackIt},
	{0, "\xfd7zXZ", "compressed with xz", unpackIt},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd", unpackIt},
	{0, "\x1f\x8b", "gzipped twice", unpackIt},
	{0, "7z\xbc\xaf", "a 7-Zip archive", unpackIt},
	{0, "Rar!\x1a", "a RAR archive", unpackIt},
	{257, "ustar\x00", "a tar archive", "unpack it, and name the file or folder inside"},
	{257, "ustar  \x00", "a tar archive", "unpack it, and name the file or folder inside"},
	{0, "SQLite format 3\x00", "an SQLite database or a GeoPackage", exportIt},
	{8, "DUCK\x40", "a DuckDB database", exportIt},
	{0, "\x00\x00\x27\x0a", "a shapefile", "export it as GeoJSON"},
	{0, "\x89HDF", "an HDF5 file", exportIt},
	{0, "MATLAB ", "a MATLAB file", exportIt},
	{0, "\x93NUMPY", "a NumPy array", exportIt},
	{0, "\x80\x04\x95", "a Python pickle", exportIt},
	{0, "\x80\x05\x95", "a Python pickle", exportIt},
	{0, "ORC\x0a", "an ORC file", exportIt},
	{0, "PARE\x15", "an encrypted Parquet file", "save it without encryption"},
	{8, ".FIT", "a FIT activity file", "export it as GPX"},
	{0, "ULog\x01", "a PX4 flight log", exportIt},
	{0, "#ROSBAG", "a ROS bag", exportIt},
	{0, "\xd4\xc3\xb2\xa1", "a packet capture", findIt},
	{0, "\x0a\x0d\x0d\x0a", "a packet capture", findIt},
	{0, "%PDF-", "a PDF document", findIt},
	{0, "{\\rtf", "a rich text document", "save it as plain text"},
	{0, "\x89PNG", "a picture", findIt},
	{0, "\xff\xd8\xff", "a picture", findIt},
	{0, "version https://git-lfs", "a Git LFS pointer, which stands in for the data", "run git lfs pull, or " + downloadIt},
	{0, "404: Not Found", "a web server's error message", "check the address, and download the file again"},
}

var webPage = regexp.MustCompile(`(?is)^(?:\s|\x{feff}|<\?xml.*?>|<!--.*?-->)*<(?:!doctype\s+html|html|head|body|meta|script|title)[\s>]`)

// refuseForeign names a file that is plainly none of ours.
func (f *File) refuseForeign() error {
	peeked, _ := f.content.Peek(1024)
	start := string(peeked)
	for _, k := range foreignKinds {
		if strings.HasPrefix(start[min(k.offset, len(start)):], k.mark) {
			return f.Problem("this is "+k.kind, k.remedy)
		}
	}
	if webPage.MatchString(start) {
		return f.WebPage()
	}
	return nil
}

// WebPage returns the error for a web page that was saved in place of the data.
func (f *File) WebPage() error { return f.Problem("this is a web page, not the data", downloadIt) }
