package describe

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/faults"
	"example.com/faust/internal/sheet"
	"example.com/faust/internal/textfile"
)

// A partMap is the groups that a user's file gives. A fault's own row comes before
// its lead's, and that before the first pattern that fits.
type partMap struct {
	file      *textfile.File
	list      *faults.List
	byFault   map[faults.Fault]string
	byLead    map[circuit.Lead]string
	byPattern map[circuit.Lead]string
}

// readMap reads rows of a name and a group.
func readMap(path string, list *faults.List, warn func(error)) (func(faults.Fault) string, error) {
	file, err := textfile.Parse(path, textfile.Read)
	if err != nil {
		return nil, err
	}
	s, err := sheet.Open(file, sheet.FindTitle)
	if err != nil {
		return nil, err
	}
	if len(s.First) < 2 {
		return nil, file.Errorf(s.First[0].Offset, "a row has a lead, a pattern such as u3.* or a fault, and then its group")
	}
	m := &partMap{file, list, map[faults.Fault]string{}, map[circuit.Lead]string{}, map[circuit.Lead]string{}}
	if err := m.add(s.First); err != nil && !isHeader(s.First) {
		warn(file.Warnf(s.First[0].Offset, "this row names nothing in the circuit, so it is taken as the header"))
	}
	if err := s.Rows(m.add); err != nil {
		return nil, err
	}
	for machine := 1; machine <= list.Len(); machine++ {
		if i := slices.IndexFunc(list.StandsFor(machine), func(f faults.Fault) bool { return m.groupOf(f) == unmapped }); i >= 0 {
			warn(fmt.Errorf("%s: warning: some leads have no group, such as %s; their faults go to %s", path, list.Circuit().LeadName(list.StandsFor(machine)[i].Lead), unmapped))
			break
		}
	}
	return m.groupOf, nil
}

func isHeader(row []sheet.Cell) bool {
	return slices.Contains([]string{"lead", "name", "net", "gate", "fault", "signal", "pattern", "instance"}, strings.TrimSuffix(strings.ToLower(row[0].Text), "s"))
}

func (m *partMap) groupOf(f faults.Fault) string {
	return cmp.Or(m.byFault[f], m.byLead[f.Lead], m.byPattern[f.Lead], unmapped)
}

func (m *partMap) add(row []sheet.Cell) error {
	c, name, group := m.list.Circuit(), row[0], row[1].Text
	if group == "" || group == goodGroup {
		return m.file.Errorf(row[1].Offset, "%s needs a group, by any name but %s", name.Text, goodGroup)
	}
	if l, found := c.Lookup(name.Text); found {
		return assign(m, m.byLead, l, name, group)
	}
	if strings.ContainsAny(name.Text, "*?") {
		return m.addPattern(name, group)
	}
	named, err := faults.Read("", strings.NewReader(name.Text), c, m.list.Model())
	if err != nil {
		return m.file.Errorf(name.Offset, "%s is no lead and no fault of %s", name.Text, c.Name()).Mend(textfile.DidYouMean(name.Text, c.LeadNames()))
	}
	for machine := 1; machine <= named.Len(); machine++ {
		for _, f := range named.Faults(machine) {
			err = cmp.Or(err, assign(m, m.byFault, f, name, group))
		}
	}
	return err
}

func assign[K comparable](m *partMap, groups map[K]string, key K, name sheet.Cell, group string) error {
	if earlier := groups[key]; earlier != "" && earlier != group {
		return m.file.Errorf(name.Offset, "%s is already in the group %s", name.Text, earlier)
	}
	groups[key] = group
	return nil
}

// addPattern knows only * and ?, since brackets are common in names.
func (m *partMap) addPattern(pattern sheet.Cell, group string) error {
	c, fits := m.list.Circuit(), false
	form, err := regexp.Compile("^" + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(pattern.Text)) + "$")
	if err != nil {
		return m.file.Place(pattern.Offset, err)
	}
	for l := range c.Leads() {
		if form.MatchString(c.LeadName(l)) {
			fits, m.byPattern[l] = true, cmp.Or(m.byPattern[l], group)
		}
	}
	if !fits {
		return m.file.Errorf(pattern.Offset, "no lead of %s fits %s", c.Name(), pattern.Text)
	}
	return nil
}
