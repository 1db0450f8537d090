package public_test

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/instjson"
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/input/public/publictest"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

const (
	tourSample    = "4\n0 5 6 7\n5 0 2 3\n6 2 0 4\n7 3 4 0\n0 100\n1 20\n2 30\n3 40\n"
	craneSample   = "# a crane\n3\n0 0 0\n4 0 6\n5 8 0\n0 100\n1 20\n2 30\n# Sum of service times: 9\n"
	tsplibHead    = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
	atspSample    = "NAME: a\nTYPE: ATSP\nDIMENSION : 3\n" + tsplibHead + "99 1\n2 3 99 4\n5 6 99\nEOF\n"
	sopSample     = "NAME: s\nTYPE: SOP\nDIMENSION: 5\n" + tsplibHead + "5\n0 1 2 3 99\n-1 0 4 5 6\n-1 -1 0 7 8\n-1 -1 -1 0 9\n-1 -1 -1 -1 0\nEOF\n"
	oasSample     = "0,1,2,0\n0,3,4,0\n0,6,7,7\n0,9,9,9\n0,10,5,0\n0,3.333,2.5,0\n0,1,2,0\n0,0,3,0\n0,4,0,0\n0,0,0,0\n"
	airlandSample = "2 10\n0 1 5 9 1.50 2.00\n99999\n3\n0 2 6 12 1.00 1.00\n4 99999\n"
	mascSample    = `ILOG_CSV_FORMAT,1.0
RESOURCE|NAMES,RESOURCE_ID,SETUP_MATRIX_ID,INITIAL_SETUP_STATE,CAPACITY
RESOURCE,0,0,1,1
SETUP_MATRIX|NAMES,SETUP_MATRIX_ID,FROM_STATE,TO_STATE,SETUP_TIME,SETUP_COST
SETUP_MATRIX,0,0,0,0,0
SETUP_MATRIX,0,1,0,2,3
ACTIVITY|NAMES,ACTIVITY_ID,SETUP_STATE
ACTIVITY|KEYS,1,0
ACTIVITY,7,0
ACTIVITY,8,0
DUE_DATE|NAMES,ACTIVITY_ID,DUE_TIME,TYPE,EARLINESS_VARIABLE_COST,TARDINESS_VARIABLE_COST
DUE_DATE,8,6,End,0,1
DUE_DATE,7,5,End,1,0.5
MODE|NAMES,ACTIVITY_ID,RESOURCE_ID,MODE_COST,PROCESSING_TIME,START_MIN,START_MAX,END_MIN,END_MAX,UNPERFORMED_COST
MODE,7,0,10,4,1,16,5,20,30
MODE,8,0,20,3,0,10,5,20,25
`
)

func edited(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func TestShopFormats(t *testing.T) {
	for _, c := range []struct {
		name, text, problem, want string
		// want is in integers, so scaled by these.
		timeDecimals, costDecimals int
		terms                      instance.Terms
	}{
		{name: "crane", text: craneSample, want: `"total-cost","setup_matrix":[[0,2],[3,0]],"setup_cost_matrix":[[0,6],[8,0]],
			"jobs":[{"p":4,"r":1,"deadline":24,"w":0,"closing_cost":4},{"p":5,"r":2,"deadline":35,"w":0,"closing_cost":5}]`},
		{name: "decimal tour", text: "3\n0 5 6.5\n5 0 2\n6 2 0\n0 30\n1 20\n2 30\n", problem: "makespan", timeDecimals: 1, costDecimals: 1, want: `"makespan","setup_matrix":[[0,20],[20,0]],
			"jobs":[{"p":0,"setup":50,"r":10,"deadline":200,"closing_setup":50},{"p":0,"setup":65,"r":20,"deadline":240,"closing_setup":60}]`},
		{name: "atsp", text: atspSample, want: `"total-cost","setup_cost_matrix":[[0,4],[6,0]],
			"jobs":[{"id":"2","p":0,"w":0,"setup_cost":1,"closing_cost":3},{"id":"3","p":0,"w":0,"setup_cost":2,"closing_cost":5}]`},
		{name: "sop", text: sopSample, want: `"total-cost","setup_cost_matrix":[[0,4,5],[0,0,7],[0,0,0]],"jobs":[{"id":"2","p":0,"w":0,"setup_cost":1,"closing_cost":6},
			{"id":"3","p":0,"w":0,"setup_cost":2,"closing_cost":8,"after":["2"]},{"id":"4","p":0,"w":0,"setup_cost":3,"closing_cost":9,"after":["3"]}]`},
		{name: "oas", text: oasSample, costDecimals: 3, terms: instance.Terms{Offset: 15_000, Maximised: true}, want: `"total-cost","setup_after_release":true,"setup_matrix":[[0,3],[4,0]],
			"jobs":[{"p":3,"r":1,"d":6,"deadline":9,"w":3333,"setup":1,"reject_cost":10000},{"p":4,"r":2,"d":7,"deadline":9,"w":2500,"setup":2,"reject_cost":5000}]`},
		{name: "airland", text: airlandSample, costDecimals: 1, want: `"earliness-tardiness","setup_matrix":[[0,3],[4,0]],
			"jobs":[{"p":0,"r":1,"d":5,"deadline":9,"e":15,"w":20},{"p":0,"r":2,"d":6,"deadline":12,"e":10,"w":10}]`},
		{name: "masclib with families", text: mascSample, costDecimals: 1, terms: instance.Terms{Offset: 300}, want: `"total-cost","families":[{"id":"0","setup":2,"setup_cost":30}],
			"setup_matrix":[[0]],"setup_cost_matrix":[[0]],"jobs":[{"id":"7","family":"0","p":4,"r":1,"d":5,"deadline":20,"w":5,"reject_cost":200},
			{"id":"8","family":"0","p":3,"r":2,"d":6,"deadline":13,"w":10,"reject_cost":50}]`},
		{name: "masclib with a job that is cheaper to reject", text: edited(mascSample, "20,25", "20,15"), costDecimals: 1, want: `"total-cost",
			"setup_matrix":[[0,0],[0,0]],"setup_cost_matrix":[[0,200],[100,0]],"jobs":[{"id":"7","p":4,"r":1,"d":5,"deadline":20,"w":5,"reject_cost":300,"setup":2,"setup_cost":130},
			{"id":"8","p":3,"r":2,"d":6,"deadline":13,"w":10,"reject_cost":150,"setup":2,"setup_cost":230}]`},
	} {
		t.Run(c.name, func(t *testing.T) {
			var settings []string
			if c.problem != "" {
				settings = []string{"problem=" + c.problem}
			}
			got := read(t, "f", c.text, settings...)[0]
			want := read(t, "f.json", `{"problem":`+c.want+`}`)[0]
			if !reflect.DeepEqual(got.Instance, want.Instance) || got.Terms != c.terms || got.CostDecimals != c.costDecimals || got.TimeDecimals != c.timeDecimals {
				t.Errorf("got %+v with %+v\nwant %+v", got.Instance, got, want.Instance)
			}
		})
	}
}

func TestOASIsKnownByItsName(t *testing.T) {
	const name = "Dataslack_2orders_Tao1R1_1.txt"
	if item := read(t, name, edited(oasSample, ",", "\t"))[0]; !item.Terms.Maximised {
		t.Errorf("with tabs it was read as %s", item.Instance.Kind())
	}
	_, err := input.Read(name, []byte(edited(oasSample, "0,3,4,0", "0,n/a,4,0")), input.Options{})
	if err == nil || !strings.Contains(err.Error(), `:2: "n/a" is not an integer`) {
		t.Error(err)
	}
}

func TestMaScLibSaysThatEarlinessIsIgnored(t *testing.T) {
	if notes := strings.Join(read(t, "f", mascSample)[0].Notes, "\n"); !strings.Contains(notes, "earliness costs are ignored") {
		t.Error(notes)
	}
}

// Random tours break the triangle inequality, and their depots close early. Every
// order must be as feasible and as dear as the published definition says.
func TestToursKeepTheirMeaning(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const nodes = 4
	returns := 0
	for range 300 {
		var travel [nodes][nodes]int64
		var opens, closes [nodes]int64
		text := strconv.Itoa(nodes) + "\n"
		least := random.Int64N(6)
		for i := range nodes {
			for j := range nodes {
				travel[i][j] = least + random.Int64N(7)
				text += " " + strconv.FormatInt(travel[i][j], 10)
			}
			text += "\n"
		}
		for i := range nodes {
			opens[i] = random.Int64N(12) * int64(min(i, 1))
			closes[i] = opens[i] + 5 + random.Int64N(35)
			text += strconv.FormatInt(opens[i], 10) + " " + strconv.FormatInt(closes[i], 10) + "\n"
		}
		for _, order := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
			var now, length int64
			at, feasible := 0, true
			for _, node := range []int{order[0] + 1, order[1] + 1, order[2] + 1, 0} {
				length += travel[at][node]
				now = max(now+travel[at][node], opens[node])
				feasible = feasible && now <= closes[node]
				at = node
			}
			for problem, want := range map[string]int64{"total-cost": length, "makespan": now} {
				in := read(t, "f", text, "problem="+problem)[0].Instance
				schedule := problems.Schedule{{Job: order[0]}, {Job: order[1]}, {Job: order[2]}}
				if in.Len() == nodes {
					schedule = append(schedule, problems.Step{Job: 3})
					returns++
				}
				got, err := in.Evaluate(schedule)
				if (err == nil) != feasible || feasible && got.Objective != want {
					t.Fatalf("%s of order %v is %d with error %v, want %d and feasible: %v\n%s", problem, order, got.Objective, err, want, feasible, text)
				}
			}
		}
	}
	if returns == 0 || returns == 300*12 {
		t.Errorf("%d schedules had a job for the return, so one mapping went untested", returns)
	}
}

func TestShopFormatErrors(t *testing.T) {
	for _, c := range [][2]string{
		{edited(tourSample, "3 40\n", ""), "f:8: the file ends in the time windows"},
		{edited(tourSample, "2 30", "31 30"), "f:8: the window of node 2 closes before it opens"},
		{edited(tourSample, "0 100", "1 100"), "f:6: the depot's window must open at 0"},
		{edited(tourSample, "6 2 0", "6 x 0"), `f:4: "x" is not a number`},
		{tourSample + "5\n", `f:10: found "5" after the instance`},
		{edited(atspSample, "ATSP", "TSP"), `f:2: TYPE is "TSP", but only ATSP or SOP`},
		{edited(atspSample, "5 6 99\n", ""), "f:9: the matrix ends in row 3 of 3"},
		{edited(atspSample, ": 3", ": 9000"), "too short for a matrix of 9000 nodes"},
		{edited(atspSample, "5 6", "-1 6"), "f:9: -1 is negative"},
		{edited(sopSample, "\n5\n", "\n"), "f:7: an SOP repeats its DIMENSION"},
		{edited(sopSample, "0 1 2", "0 -1 2"), "f:8: node 2 cannot come before node 1"},
		{edited(sopSample, "0 4 5", "0 -1 5"), "cycle"},
		{edited(oasSample, "0,4,0,0\n0,0,0,0\n", ""), "f:8: the file ends where the setups after order 2"},
		{edited(oasSample, "0,10,5,0", "0,10,5"), "f:5: the revenues should be 4 numbers"},
		{edited(airlandSample, "4 99999\n", "4"), "f:6: the file ends in a plane's separations"},
		{"3 0\n0 0 5 99 1 1\n0 1 9\n0 0 5 99 1 1\n1 0 1\n0 0 5 99 1 1\n1 1 0\n", "f:2: this is no one-machine problem: plane 3 must land 9 after plane 1"},
		{edited(mascSample, "MODE,8,0,20,3,0,10,5,20,25\n", ""), "f:10: activity 8 has no MODE"},
		{edited(mascSample, "20,25", "20"), "f:16: this row of MODE has 8 values for 9 columns"},
		{edited(mascSample, "5,End", "5,Start"), "f:13: TYPE is Start, but only End"},
		{edited(mascSample, "RESOURCE,0,0,1,1", "RESOURCE,0,0,1,2"), "f:3: CAPACITY is 2"},
		{edited(mascSample, "RESOURCE,0,0,1,1", "RESOURCE,0,0,4,1"), "f:3: its SETUP_MATRIX has no row from state 4 to state 0"},
		{edited(mascSample, "DUE_TIME", "FIXED_COST"), "f:12: the column FIXED_COST of DUE_DATE"},
		{mascSample + "PRECEDENCE|NAMES,A,B\nPRECEDENCE,7,8\n", "f:18: the section PRECEDENCE"},
	} {
		if _, err := input.Read("f", []byte(c[0]), input.Options{}); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("error %v, want %q", err, c[1])
		}
	}
}

func TestShopFilesCutShortNameTheLine(t *testing.T) {
	place := regexp.MustCompile(`^f:[1-9]\d*: `)
	for format, text := range map[string]string{"tsptw": tourSample, "tsplib": sopSample, "oas": oasSample, "masclib": mascSample, "airland": airlandSample} {
		// A cut within the last number cannot be seen.
		whole := strings.LastIndexAny(strings.TrimSuffix(strings.TrimSpace(text), "\nEOF"), " ,")
		for size := 1; size <= whole; size++ {
			if _, err := input.Read("f", []byte(text[:size]), options(t, "format="+format)); err == nil || !place.MatchString(err.Error()) {
				t.Errorf("%s cut to %d bytes: %v", format, size, err)
			}
		}
	}
}

func TestAirland8IsRefused(t *testing.T) {
	_, err := input.ReadFile(publictest.Folder(t)+"/airland/airland8.txt", input.Options{})
	if err == nil || !strings.Contains(err.Error(), "no one-machine problem") || strings.Contains(err.Error(), "job table") {
		t.Error(err)
	}
}

func TestShopValuesFollowACopyInJSON(t *testing.T) {
	for _, name := range []string{"tsptw-afg/rbg010a.tw", "sop/ESC07.sop", "atsp/br17.atsp", "masclib/STC_NCOS_15.csv", "airland/airland1.txt"} {
		item := publictest.Load(t, name, "")[0]
		var text bytes.Buffer
		if err := instjson.Write(&text, instance.Item{Instance: item.Instance}); err != nil {
			t.Fatal(err)
		}
		copied := read(t, "copy.json", text.String())[0]
		if public.PublishedName(copied) != item.Name || publictest.Target(t, copied) != publictest.Target(t, item) {
			t.Errorf("a copy of %s is taken for %q", name, public.PublishedName(copied))
		}
	}
}
