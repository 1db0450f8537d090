package config

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/input/public/sets"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/internal/message"
)

// setEntry is what an entry with a set says.
type setEntry struct {
	set, name string
	wanted    []string
	opts      input.Options
}

func (e *setEntry) fields() []field {
	// sets.Find refuses other names.
	setName := parser[string]{jsonschema.Choice(sets.Names()...), someText.parse}
	fields := []field{
		{"set", scalar(&e.set, setName), "a public set, which fetch has stored"},
		nameField(&e.name),
		{"instance", list(&e.wanted, someText), "the numbers or names of the instances to take"},
	}
	// The other reader options describe a file, and a set's files are known.
	for _, option := range input.AllOptions() {
		if option.Key == "problem" || option.Key == "h" {
			fields = append(fields, optionField(&e.opts, option))
		}
	}
	return fields
}

// readSet turns a set entry into a group for each size.
func (l *loader) readSet(n node, common ...field) ([]Group, error) {
	var e setEntry
	if err := n.fields(append(e.fields(), common...)...); err != nil {
		return nil, err
	}
	name := e.name
	found, err := sets.Find(e.set)
	if err != nil {
		return nil, n.fail(err)
	}
	if !n.has("problem") {
		_ = e.opts.Set("problem", string(found[0].Problem)) // one of the choices, and the first value
	}
	var groups []Group
	for _, set := range found {
		items, err := l.readSetFiles(set, e.set, e.wanted, e.opts)
		if err != nil {
			return nil, n.fail(err)
		}
		g := Group{
			Name: set.Name, Problem: items[0].Instance.Kind(), Count: len(items), Size: set.Jobs,
			instance: func(index int) (instance.Item, error) { return items[index], nil },
		}
		switch {
		case name != "" && len(found) == 1:
			g.Name = name
		case name != "" && set.Jobs == 0:
			g.Name = name + " " + set.Name
		case name != "":
			g.Name = fmt.Sprintf("%s n=%d", name, set.Jobs)
		case n.has("problem"):
			g.Name += " " + string(g.Problem)
		}
		g.Series = cmp.Or(name, set.Collection+" "+string(g.Problem))
		if set.Jobs == 0 {
			g.Series = g.Name // its siblings are no larger, so a time-out says nothing of them
		}
		groups = append(groups, g)
	}
	return groups, nil
}

// readSetFiles reads the wanted instances, by number or name, or else all.
func (l *loader) readSetFiles(set sets.Set, given string, wanted []string, opts input.Options) ([]instance.Item, error) {
	folder, err := sets.Folder(l.over.Data)
	if err != nil {
		return nil, err
	}
	files := set.Files
	if len(files) > 1 {
		files, err = chooseFiles(files, wanted)
	}
	for i := 0; len(set.Files) == 1 && err == nil && i < len(wanted); i++ {
		err = opts.Set("instance", wanted[i])
	}
	if err != nil {
		return nil, err
	}
	var all []instance.Item
	for _, file := range files {
		place := file.Locate(folder)
		if place == "" {
			return nil, fmt.Errorf("the set %s needs %s, which is not in %s; %s, or give --data with a folder that has it",
				given, path.Base(file.Path), folder, l.fetchAdvice(given))
		}
		if !file.Present(folder) && !holdsPublished(place, set) {
			return nil, fmt.Errorf("%s does not hold the published instances of %s; %s", place, set.Name, l.fetchAdvice(given))
		}
		items, err := input.ReadFile(place, opts)
		if err != nil {
			return nil, err
		}
		all = append(all, l.admit(place, items)...)
	}
	return all, nil
}

func (l *loader) fetchAdvice(set string) string {
	if l.over.Data != "" {
		set += " --data " + l.over.Data
	}
	return fmt.Sprintf("run 'schedbench fetch %s'", set)
}

// holdsPublished accepts a copy that differs only in form, such as its line ends.
func holdsPublished(place string, set sets.Set) bool {
	var opts input.Options
	_ = opts.Set("problem", string(set.Problem)) // one of the choices, and the first value
	items, err := input.ReadFile(place, opts)
	return err == nil && len(items)*len(set.Files) == set.Instances &&
		!slices.ContainsFunc(items, func(item instance.Item) bool { return item.Name == "" || public.PublishedName(item) != item.Name })
}

// chooseFiles serves a set that has a file for each instance.
func chooseFiles(files []sets.File, wanted []string) ([]sets.File, error) {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = strings.TrimSuffix(path.Base(file.Path), path.Ext(file.Path))
	}
	keep := map[sets.File]bool{}
	for _, word := range wanted {
		number, err := strconv.Atoi(word)
		switch named := slices.Index(names, word); {
		case named >= 0:
			keep[files[named]] = true
		case err != nil:
			return nil, message.Unknown("instance", word, names)
		case number < 1 || number > len(files):
			return nil, fmt.Errorf("there is no instance %d; the set's are numbered 1 to %d", number, len(files))
		default:
			keep[files[number-1]] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(files), func(f sets.File) bool { return len(wanted) > 0 && !keep[f] }), nil
}
