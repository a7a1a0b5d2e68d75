package cells

import (
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

func TestDatesInSeveralColumns(t *testing.T) {
	for columns, want := range map[string]string{
		"Year|2020|2021 Month|2|12":                      "date: 2020-02-01 2021-12-01",
		"year|2020|2021 month|Feb|NA day|29|1":           "date: 2020-02-29 _",
		"yr|2020 mo|2 dy|3 hour|6 minute|30 second|15":   "datetime: 2020-02-03T06:30:15",
		"Date|13.01.2020|14.01.2020 Time|06:30|11:00:05": "datetime: 2020-01-13T06:30:00 2020-01-14T11:00:05",
		"date|2020-01-13 hour|24":                        "datetime: 2020-01-14",
		"timestamp|1600000000|1600000001.5":              "datetime: 2020-09-13T12:26:40 2020-09-13T12:26:41.5",
		"ts|1600000000000000000":                         "datetime: 2020-09-13T12:26:40",
		"epoch|1|2":                                      "",
		"date|2020-01-13 hour|6 mm|12":                   "datetime: 2020-01-13T06:00:00",
		"year|2020 mm|12":                                "",
		"year|2021 month|2 day|30":                       "", // perhaps a model's calendar
		"year|2021 month|2 day|Monday":                   "",
		"year|2021 month|2 hour|6":                       "", // a mean day of each month
		"year|2021 month|2 date|late":                    "",
		"date|2020-01-13T06:00 hour|6":                   "",
		"date|2020-01-13 time|early":                     "",
		"date|2020-01-13 year|2020 month|1":              "",
	} {
		given := strings.Fields(columns)
		file := readColumns(source.Options{}, given...)
		AddMoments(file.Table)
		file.Table.Columns = file.Table.Columns[len(given):]
		cellstest.Expect(t, columns, file, nil, want)
	}
}
