package csv

import (
	"testing"

	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

// All the files here are synthetic, in the manner of the programs named.

func expectAll(t *testing.T, want string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		file, err := Parse("t.dat", []byte(text), source.Options{})
		if err == nil {
			cells.AddMoments(file.Table)
		}
		cellstest.Expect(t, text, file, err, want)
	}
}

func TestHeadersCommentsAndRules(t *testing.T) {
	const body = "0 1.5 10\n1 2.5 20\n2 3.5 30\n"
	expectAll(t, "t: 0 1 2; x: 1.5 2.5 3.5; y: 10 20 30",
		"#t x y\n"+body,
		"  #   t x y\n#\n"+body,
		"## t x y\n"+body,
		"! t x y\n"+body,
		"// t x y\n"+body,
		"; t x y\n"+body,
		"# columns: t x y\n"+body,
		"# Data columns = t, x, y\n"+body,
		"#! FIELDS t x y\n#! SET min_x 0\n"+body,
		"# t, x, y\n"+body,
		"* A title\n* t x y\n"+body,
		"# data t x y\n"+body,
		"# run 7: t x y\n"+body,
		"# columns: t,x,y\n0,1.5,10\n1,2.5,20\n2,3.5,30\n",
		"t x y\n0 1.5 10\n1 2.5 20 % a glitch\n2 3.5 30\n",
		"# 1:t 2:x 3:y\n"+body,
		"# (1) t  (2) x  (3) y\n"+body,
		"# Column 1: t\n# Column 2: x\n# Column 3: y\n"+body,
		"#   1 t    the time\n#   2 x    across\n#   3 y    up\n"+body,
		"# a\n# long\n# preamble, \"which\n# outnumbers\n# the\n# rows\n# t x y\n# ------\n"+body,
		"A title\n# t x y\n"+body,
		"ITEM: TIMESTEP\n0\nITEM: ATOMS t x y\n"+body,
		"VARIABLES = \"t\", \"x\", \"y\"\n"+body,
		"t x y\n# the first run\n"+body,
		"t x y\n#0 9.5 90\n"+body,
		"t x y\n-- ---- ----\n"+body+"-------\n",
		"=====\nt x y\n=====\n"+body,
		"t x y\n"+body+"Stopped after all steps\n",
		"t x y\n0 1.5 10 ! cold\n% a pause\n1 2.5 20 #a glitch, \"maybe\"\n\n\n2 3.5 30\n",
		"t x y\n0 1.5 10 # one\n1 2.5 20 # two more\n2 3.5 30 # and three\n",
		"t,x,y\n0,1.5,10\n#9,9,9\n1,2.5,20 # a glitch, maybe\n2,3.5,30\n",
		"#t,x,y\n0,1.5,10\n1,2.5,20\n2,3.5,30\n",
		"# t x y\n0,1.5,10\n1,2.5,20\n2,3.5,30\n",
		"t x y\n0\t1.5\t10\n1\t2.5\t20\n2\t3.5\t30\n",
		"# t  \tx  \ty\n0  \t1.5\t10\n1  \t2.5\t20\n2  \t3.5\t30\n",
		"#\tt\tx\ty\n0\t1.5 10\n1\t2.5 20\n2\t3.5 30\n",
		"t x y\n0,0 1,5 10,0\n1,0 2,5 20,0\n2,0 3,5 30,0\n",
		"# t x y\n0 1,5 10\n1 2,5 20\n2 3,5 30\n",
		"| t | x | y |\n|--:|:-:|---|\n| 0 | 1.5 | 10 |\n| 1 | 2.5 | 20 |\n| 2 | 3.5 | 30 |\n",
		" t |  x  | y\n---+-----+---\n 0 | 1.5 | 10\n 1 | 2.5 | 20\n 2 | 3.5 | 30\n(3 rows)\n",
		"+---+---+---+\n| t | x | y |\n+---+---+---+\n| 0 | 1.5 | 10 |\n| 1 | 2.5 | 20 |\n| 2 | 3.5 | 30 |\n+---+---+---+\n",
		"# USGS\n#\nt\tx\ty\n5s\t14n\t14n\n0\t1.5\t10\n1\t2.5\t20\n2\t3.5\t30\n",
		"# t (x y)\n0 (1.5 10)\n1 (2.5 20)\n2 (3.5 30)\n",
	)
	expectAll(t, "t[s]: 0 1 2; x[m s-1]: 1.5 2.5 3.5; y: 10 20 30",
		"# t [s]  x [m s-1]  y\n"+body,
		"t (s) x (m s-1) y\n"+body,
		"# columns: t (s), x (m s-1), y\n"+body,
		"t x y\n[s] [m s-1] [-]\n"+body,
		"# t x y\n# [s] [m s-1] []\n"+body,
		"t x y\n# [s] [m s-1] []\n"+body,
		"t    x      y\ns    m s-1  -\n---- ------ --\n"+body,
		"t,x,y\nint,float,float\ns,m s-1,\n0,1.5,10\n1,2.5,20\n2,3.5,30\n",
		"t,x,y\ns,m s-1,\nsample,mean,count\n0,1.5,10\n1,2.5,20\n2,3.5,30\n",
	)
}

func TestWhatOnlyLooksLikeAHeading(t *testing.T) {
	for text, want := range map[string]string{
		"# written on a rainy day\n5 1.5\n7 2.5\n":        "column1: 5 7; column2: 1.5 2.5",
		"# dt 0.1\n5 1.5\n7 2.5\n":                        "column1: 5 7; column2: 1.5 2.5",
		"# Station: Big Rock\nyear,day\n2001,5\n2002,7\n": "year: 2001 2002; day: 5 7",
		"# Source: the Bank\nland,1990\nA,5.5\nB,7.5\n":   `land: "A" "B"; 1990: 5.5 7.5`,
		"#,v\n1,5\n2,7\n":                                 "#: 1 2; v: 5 7",
		"#   v w\n1 5 3\n2 7 4\n":                         "column1: 1 2; v: 5 7; w: 3 4",
		"#name,town\nAl,Rome\nBo,Oslo\n":                  `name: "Al" "Bo"; town: "Rome" "Oslo"`,
		"% change,v\n1,5\n2,7\n":                          "% change: 1 2; v: 5 7",
		"%CPU %MEM\n1 5\n2 7\n":                           "%CPU: 1 2; %MEM: 5 7",
		"x,y\n1,5\n#N/A,6\n2,7\n":                         "x: 1 _ 2; y: 5 6 7",
		"x tint\n1 #ff0000\n2 #00ff00\n":                  `x: 1 2; tint: "#ff0000" "#00ff00"`,
		"x,flat\n1,Elm Road # 4\n2,Oak Road # 5\n":        `x: 1 2; flat: "Elm Road # 4" "Oak Road # 5"`,
		"Route 66,5\nRoute 1,7\n":                         `column1: "Route 66" "Route 1"; column2: 5 7`,
		"a\tb\n1 234\t5\n2 345\t6\n":                      "a: 1234 2345; b: 5 6",
		"\"t (s)\" \"x\"\n1 5\n2 7\n":                     "t (s): 1 2; x: 5 7",
		"site t x\nA 0 1,5\nB 1 2,5\n":                    `site: "A" "B"; t: 0 1; x: 1.5 2.5`,
		"s,v\nA,1\n#B,2\nC,3\n":                           "!v: 1 2 3…line 3 starts with #",
		"Time Wind speed T\n0 5 20\n1 7 21\n":             "!on the wrong columns",
		"# Sample run\n1,5\n2,7\n":                        "column1: 1 2; column2: 5 7",
		"# my data\n1\t5\n2\t7\n":                         "column1: 1 2; column2: 5 7",
		"Time (s),x\n1,5\n2,7\n":                          "Time (s): 1 2; x: 5 7",
	} {
		expectAll(t, want, text)
	}
}

func TestProgramsAndInstruments(t *testing.T) {
	for text, want := range map[string]string{
		// GROMACS
		"# gmx energy\n@    title \"Energies\"\n@    xaxis  label \"Time (ps)\"\n@    yaxis  label \"(kJ/mol), (K)\"\n@TYPE xy\n" +
			"@ s0 legend \"Kinetic En.\"\n@ s1 legend \"Temperature\"\n0 5 300\n1 6 301\n&\n": "Time[ps]: 0 1; Kinetic En.[kJ/mol]: 5 6; Temperature[K]: 300 301",
		"@ xaxis label \"Time (ns)\"\n@ yaxis label \"RMSD (nm)\"\n@TYPE xy\n0 0.1\n1 0.2\n": "Time[ns]: 0 1; RMSD[nm]: 0.1 0.2",
		// OpenFOAM
		"# Probe 0 (0 0 0)\n# Probe 1 (1 0 0)\n#  Probe 0 1\n#  Time\n0.1 5 6\n0.2 7 8\n": "Time: 0.1 0.2; 0: 5 7; 1: 6 8",
		"# Time\tU\n0.1\t(1 2 3)\n0.2\t(4 5 6)\n":                                         "Time: 0.1 0.2; U_x: 1 4; U_y: 2 5; U_z: 3 6",
		// LAMMPS
		"LAMMPS (1 Jan 2020)\nrun 10\n  Step Temp\n 0 1.5\n 10 2.5\nLoop time of 1\nPair | 1 | 2\nStep Temp\n": "!Step: 0 10; Temp: 1.5 2.5\n…only the first",
		// gnuplot
		"\n# Curve 0 of 1, 2 points\n# Curve title: \"x\"\n# x y type\n-1 5  i\n 1 7  i\n": `x: -1 1; y: 5 7; type: "i" "i"`,
		// NDBC
		"#YY  MM DD hh mm WSPD\n#yr  mo dy hr mn m/s\n2020 01 02 03 40 MM\n2020 01 02 03 50 5.5\n2020 01 02 04 00 MM\n2020 01 02 04 10 6.5\n": "!WSPD[m/s]: _ 5.5 _ 6.5; datetime: 2020-01-02T03:40:00 2020",
		// Campbell
		`"TOA5","site","CR1000"` + "\nTIMESTAMP,RECORD,AirT\nTS,RN,Deg C\n,,Avg\n2020-01-01 00:10:00,0,1.5\n2020-01-01 00:20:00,1,NAN\n": "TIMESTAMP: 2020-01-01T00:10:00 2020-01-01T00:20:00; RECORD[RN]: 0 1; AirT[Deg C]: 1.5 _",
		// Oscilloscopes
		"x-axis,1,2\nsecond,Volt,Volt\n-1.0E-03,+5.0E-01,1\n+0.0E+00,+6.0E-01,2\n+1.0E-03,+7.0E-01,3\n": "x-axis[second]: -0.001 0 0.001; 1[Volt]: 0.5 0.6 0.7; 2[Volt]: 1 2 3",
		"Time,Channel A\n(ms),(V)\n\n0,0.5\n1,0.6\n":                                                    "Time[ms]: 0 1; Channel A[V]: 0.5 0.6",
		"Model,Scope\nRecord Length,2\nSample Interval,1e-3\n\nTIME,CH1\n0,0.5\n1,0.6\n2,0.7\n":         "TIME: 0 1 2; CH1: 0.5 0.6 0.7",
		// Dates and times in two fields
		"time x\n2020-01-01 06:00:00 1.5\n2020-01-02  07:00:00 2.5\n":        "time: 2020-01-01T06:00:00 2020-01-02T07:00:00; x: 1.5 2.5",
		"# n when x [m]\n1 1/13/2020 6:00 PM 1.5\n2 1/14/2020 7:00 AM 2.5\n": "n: 1 2; when: 2020-01-13T18:00:00 2020-01-14T07:00:00; x[m]: 1.5 2.5",
		"day utc x\n2020-01-01 06:00 1.5\n2020-01-02 07:00 2.5\n":            "!x: 1.5 2.5; datetime: 2020-01-01T06:00:00 2020-01-02T07:00:00",
		"2020-01-01 06:00 1.5\n2020-01-02 07:00 2.5\n":                       "!column3: 1.5 2.5; datetime: 2020-01-01T06:00:00",
		"          x y\n2020-01-01 06:00 1.5 1\n2020-01-02 07:00 2.5 2\n":    "column1: 2020-01-01T06:00:00 2020-01-02T07:00:00; x: 1.5 2.5; y: 1 2",
		"1,5 100,5\n2,5 200,5\n":                                             "column1: 1.5 2.5; column2: 100.5 200.5",
	} {
		expectAll(t, want, text)
	}
}

func TestWithNamesAComment(t *testing.T) {
	file, err := Parse("t.dat", []byte("# t x\n# a\n# b\n# c\n# the end\n0 1\n"), source.Options{Header: 1})
	cellstest.Expect(t, "header = 1", file, err, "t: 0; x: 1")
}
