package debugger

import (
	"bytes"
	"slices"

	"github.com/google/pprof/profile"
)

// EncodePprof writes flat profiles in pprof's format, with a file and a line for each address.
// Instructions and steps do not add up, so each has a sample type of its own.
func EncodePprof(profiles []*Profile) ([]byte, error) {
	// A mapping that claims its symbols keeps pprof from looking for a binary.
	mapping := &profile.Mapping{ID: 1, File: "bots", HasFunctions: true, HasFilenames: true, HasLineNumbers: true}
	out := &profile.Profile{Mapping: []*profile.Mapping{mapping}}
	var units []string
	for _, p := range profiles {
		if !slices.Contains(units, p.Unit) {
			units = append(units, p.Unit)
		}
	}
	if len(units) == 0 {
		units = []string{"steps"}
	}
	for _, unit := range units {
		out.SampleType = append(out.SampleType, &profile.ValueType{Type: unit, Unit: "count"})
	}
	out.DefaultSampleType = units[0]
	functions := map[[2]string]*profile.Function{}
	for _, p := range profiles {
		for address, count := range p.Counts {
			if count == 0 {
				continue
			}
			pos, name := p.Listing.PosAt(address), p.symbolName(address)
			key := [2]string{pos.File, name}
			if functions[key] == nil {
				functions[key] = &profile.Function{ID: uint64(len(functions) + 1), Name: name, Filename: pos.File}
				out.Function = append(out.Function, functions[key])
			}
			location := &profile.Location{
				ID: uint64(len(out.Location) + 1), Mapping: mapping,
				Line: []profile.Line{{Function: functions[key], Line: int64(pos.Line)}},
			}
			out.Location = append(out.Location, location)
			values := make([]int64, len(units))
			values[slices.Index(units, p.Unit)] = int64(count)
			out.Sample = append(out.Sample, &profile.Sample{Location: []*profile.Location{location}, Value: values})
		}
	}
	var data bytes.Buffer
	err := out.Write(&data)
	return data.Bytes(), err
}
