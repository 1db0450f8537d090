package workbook

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// MaxUnpacked bounds the size of the XML of a sheet, or of any other part.
const MaxUnpacked = 256 << 20

// link is a relationship from one part to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

type links []link

// ofType returns the part that the first such link leads to, or "".
func (all links) ofType(kind string) string {
	if i := slices.IndexFunc(all, func(l link) bool { return path.Base(l.Type) == kind }); i >= 0 {
		return all[i].Target
	}
	return ""
}

func (b *Book) linksOf(part string) (links, error) {
	var list struct {
		Links links `xml:"Relationship"`
	}
	folder, base := path.Split(part)
	err := b.decode(folder+"_rels/"+base+".rels", func(d *xml.Decoder) error { return d.Decode(&list) })
	for i, l := range list.Links {
		list.Links[i].Target = partName(folder, l.Target)
	}
	return list.Links, err
}

// partName returns the key in Book.parts of a target that is named in a folder.
func partName(folder, target string) string {
	target = strings.ToLower(strings.ReplaceAll(target, `\`, "/"))
	if path.IsAbs(target) {
		folder = ""
	}
	return path.Join("/", folder, target)[1:]
}

// decode lets read walk through a part's XML.
func (b *Book) decode(part string, read func(*xml.Decoder) error) error {
	f := b.parts[part]
	if f == nil {
		return fmt.Errorf("the workbook is damaged: it lacks %s", part)
	}
	// The archive's reader holds a part to the size that it declares.
	if f.UncompressedSize64 > MaxUnpacked {
		return fmt.Errorf("its part %s unpacks to more than the limit of %d MiB; save the table as CSV", part, MaxUnpacked>>20)
	}
	if err := unpack(f, read); err != nil {
		return fmt.Errorf("the workbook is damaged: %s: %w", part, err)
	}
	return nil
}

func unpack(f *zip.File, read func(*xml.Decoder) error) error {
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	d := xml.NewDecoder(r)
	d.CharsetReader = toUTF8
	return read(d)
}

func toUTF8(charset string, input io.Reader) (io.Reader, error) {
	encoding, err := htmlindex.Get(charset)
	if err != nil {
		return nil, err
	}
	return encoding.NewDecoder().Reader(input), nil
}
