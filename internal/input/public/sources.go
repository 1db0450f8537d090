package public

import "github.com/schedbench/schedbench/internal/decimal"

// source is the origin of some rows of references.csv.
type source struct {
	// credit follows "an instance of".
	credit string
	// caveat says in what way the values are second-hand or weak, or is empty.
	caveat string
	// rounded marks values that were rounded or cut off at oasDecimals.
	rounded bool
	// outdated marks values that later work is known to have beaten.
	outdated bool
}

const (
	tourCosts     = "; its cost is from the result files of Riera-Ledesma and Rodríguez-Martín (2026)"
	tourMakespans = "; its makespan is from the result files of Soulignac (2026)"
	inferred      = "The costs were transcribed from a table without a header, whose columns were inferred."

	ascheuer = "Ascheuer's time-window set (1995)"
	dumas    = "the time-window set of Dumas, Desrosiers, Gélinas and Solomon (1995)"
	gendreau = "the time-window set of Gendreau, Hertz, Laporte and Stan (1998)"
)

var sources = map[string]source{
	"orlib-wt":  {credit: "OR-Library's wt set (Crauwels, Potts and Van Wassenhove, 1998); its optimum is OR-Library's value, proven with Tanaka's SiPS"},
	"orlib-sch": {credit: "OR-Library's sch set; the best known cost is the upper bound of Biskup and Feldmann (2001), and an optimum was proven with Tanaka's SiPS"},
	"wtsds": {
		credit: "Cicirello's set (2003); its optimum is from Tanaka and Araki (2013)",
		caveat: "The optima are second-hand: they were transcribed from two public copies that agree.",
	},
	"tanaka": {credit: "the set taken to be Tanaka's; its optimum was proven with his SiPS"},
	"geiger": {
		credit: "the set taken to be Geiger's; its best known cost is from iver62/SMTWTP, without a proof",
		caveat: "The values are second-hand, from the repository iver62/SMTWTP.",
	},
	"rpq": {credit: "pszelew/Carlier-iter; its optimum is the one in that file"},

	"tsptw-afg": {
		credit: ascheuer + tourCosts + ", plus the service times",
		caveat: inferred + " Service times were added to them. Those not marked optimal may have been closed since.",
	},
	"tsptw-dumas":             {credit: dumas + tourCosts, caveat: inferred},
	"tsptw-gendreau":          {credit: gendreau + tourCosts, caveat: inferred},
	"tsptw-afg-makespan":      {credit: ascheuer + tourMakespans},
	"tsptw-dumas-makespan":    {credit: dumas + tourMakespans},
	"tsptw-gendreau-makespan": {credit: gendreau + tourMakespans},
	"sop": {
		credit: "TSPLIB's SOP set (Reinelt, 1991); its value is second-hand, from fontanf/treesearchsolver",
		caveat: "The values are second-hand, from fontanf/treesearchsolver, and later work may have closed the open ones. That of ESC11 is unpublished: it was computed by dynamic programming.",
	},
	"atsp": {
		credit: "TSPLIB's ATSP set (Reinelt, 1991); its optimum is second-hand, from pdrozdowski/TSPLib.Net",
		caveat: "The optima are second-hand, from pdrozdowski/TSPLib.Net. That all are proven was not checked against TSPLIB.",
	},
	"oas": {
		credit:   "the order acceptance set of Cesaret, Oğuz and Salman (2012); its value is weak and second-hand, from fontanf/treesearchsolver: beating it is no record",
		caveat:   "The values are weak and second-hand: they seem to be the heuristic results of 2012, as listed in fontanf/treesearchsolver. Later papers did better, so beating one is no record. They have two decimals, and are matched within 0.01.",
		rounded:  true,
		outdated: true,
	},
	"masclib": {
		credit: "ILOG's MaScLib (Nuijten et al., 2003); its value is that of Thevenin, Zufferey and Widmer (2015), second-hand from alexmarinho/IG",
		caveat: "The values ignore the files' earliness costs, and so do ours. They are second-hand, from alexmarinho/IG, which claims 9420 for NCOS_31 and 24048 for STC_NCOS_32. Those marked optimal were confirmed by dynamic programming.",
	},
	"airland": {
		credit: "OR-Library's aircraft landing set (Beasley et al., 2000; Pinol and Beasley, 2006); its value is second-hand, from the tables of public programs",
		caveat: "The values are second-hand, from the tables of three public programs, and were not checked against the papers. Lower ones may be published for airland12 and airland13.",
	},
}

// Credit names an item's Set and the origin of its values. It follows "an instance of".
func Credit(set string) string { return sources[set].credit }

// Caveat says in what way the values of an item's Set are second-hand or weak, or returns "".
func Caveat(set string) string { return sources[set].caveat }

// Outdated reports whether beating a set's values is no record.
func Outdated(set string) bool { return sources[set].outdated }

// Tolerance returns by how much a set's values may be off, in costs with so many decimals.
func Tolerance(set string, decimals int) int64 {
	if !sources[set].rounded || decimals < oasDecimals {
		return 0
	}
	return decimal.PowerOfTen(decimals - oasDecimals).Int64()
}
