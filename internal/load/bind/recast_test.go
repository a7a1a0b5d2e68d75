package bind

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read"
	"github.com/avid/avid/internal/read/source"
)

func TestRecastTables(t *testing.T) {
	const leaves = "level1 [a a b]; level2 [x y b]; size [3 5 4]"
	for _, c := range [][3]string{
		{"years.csv", "land,1990,1991,1992,1993\na,1,2,3,\nb,4,,6,\n", "land [a a a b b b]; year [1990 1991 1992 1990 1991 1992]; value [1 2 3 4  6]"},
		{"bank.csv", "land,2001 [YR2001],2002 [YR2002],2003 [YR2003]\na,1,2,3\n", "land [a a a]; year [2001 2002 2003]; value [1 2 3]"},
		{"two.csv", "land,X1990,X1991\na,1,2\nb,3,4\n", ""},
		{"taken.csv", "year,X1990,X1991,X1992\n1,1,2,3\n2,3,4,5\n", ""},
		{"ids.csv", "id,name,parent,size\n1,r,,\n2,a,1,\n3,x,2,3\n4,y,2,5\n5,b,1,4\n", leaves},
		{"forest.csv", "name,parent,size\na,,\nx,a,3\ny,a,5\nb,,4\n", leaves},
		{"nested.json", `{"name": "r", "children": [{"name": "a", "children": [{"name": "x", "size": 3}, {"name": "y", "size": 5}]}, {"name": "b", "size": 4}]}`,
			"level1 [b a a]; level2 [b x y]; size [4 3 5]"},
		{"circle.csv", "id,parent,size\n1,,\n2,3,\n3,2,\n4,2,5\n", ""},
		{"orphan.csv", "id,parent,size\n1,,\n2,1,\n3,2,1\n4,9,5\n", ""},
		{"branches.csv", "id,parent,size\n1,,\n2,1,7\n3,2,1\n4,2,5\n", ""},
	} {
		path := filepath.Join(t.TempDir(), c[0])
		if err := os.WriteFile(path, []byte(c[1]), 0o600); err != nil {
			t.Fatal(err)
		}
		file, err := read.OpenAll(path, source.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, table := range []*source.Table{ByYear(file.Table), Leaves(file)} {
			for i := 0; table != nil && i < len(table.Columns); i++ {
				got = append(got, fmt.Sprint(table.Columns[i].Name, " ", spelt(table.Columns[i])))
			}
		}
		if strings.Join(got, "; ") != c[2] {
			t.Errorf("%s gives %q, want %s", c[0], got, c[2])
		}
	}
}
