package avid_test

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func TestInferredTablesPoolEveryRow(t *testing.T) {
	synthetic(t)
	const visits = "date,site,n,count\n2020-01-30,a,1,5\n2020-01-31,b,2,6\n2020-03-01,a,4,7\n2021-03-01,a,8,8\n"
	if err := os.WriteFile("visits.csv", []byte(visits), 0o600); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]string{
		"visits.csv --map date=PX,n=PY --set PX.states=2 --set n.composite=sum":     "2020-01-30,7 2021-03-01,8",
		"visits.csv --map date=PX,n=PY --set date.every=year --set n.composite=max": "2020-01-01,4 2021-01-01,8",
		"visits.csv --map date.month=PX,n=PY,site=R1 --set n.composite=sum":         "1,1,a 1,2,b 3,12,a",
		"visits.csv --map site=PX,n=PY --set n.composite=sum --at date.month=1":     "a,1 b,2",
		"visits.csv --map site=PX,count=PY":                                         "a,5 a,7 a,8 b,6", // its own column
		"weather.csv --map date.weekday=PX,count=PY --where rain>0":                 "1,1 2,1 3,0 4,2 5,1 6,1 7,1",
		"lives.csv --map continent=PX,count=PY,year=S1":                             "k0,10 k1,10",
		"lives.csv --map continent=PX,life=PY,year=none --set life.composite=slope": "k0,2 k1,2",
		"run1.csv --map x=PX,y=R1 --set PX.states=[1,3]":                            "1,1.5 3,5",
		"run1.csv --map x=PX,y=PY --set PX.states=[1,1.2,2,3]":                      "1,2 1.2,2 2,1 3,5",
	} {
		rows := strings.Fields(csvOf(t, command(t, strings.Fields(args)...)))[1:]
		for i, row := range rows {
			rows[i] = strings.TrimPrefix(row, "table,")
		}
		slices.Sort(rows)
		if got := strings.Join(rows, " "); got != want {
			t.Errorf("%s gives %s, not %s", args, got, want)
		}
	}
}
