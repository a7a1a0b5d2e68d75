package geo

import (
	"fmt"
	"slices"
)

// EPSG gives the projection that has a code in the EPSG Geodetic Parameter Dataset, whose figures these are.
// Easting comes first, whatever order the code states.
func EPSG(code int) (*Projection, error) {
	if slices.Contains(geographicCodes, code) {
		return LonLat, nil
	}
	for _, z := range zonedCodes {
		if zone := code - z.zero; zone >= z.first && zone <= z.last {
			return Parse(fmt.Sprintf("+proj=utm +zone=%d %s", zone, z.rest))
		}
	}
	if definition, ok := singleCodes[code]; ok {
		return Parse(definition)
	}
	return nil, fmt.Errorf("the projection EPSG:%d is not known", code)
}

var geographicCodes = []int{4326, 4979, 4269, 4267, 4258, 4230, 4277, 4283, 7844, 4167, 4171, 4490, 4612, 6668, 4617, 4674, 6318, 4322}

// zonedCodes count the zones of UTM from a code.
var zonedCodes = []struct {
	zero, first, last int
	rest              string
}{
	{32600, 1, 60, "+ellps=WGS84"},
	{32700, 1, 60, "+ellps=WGS84 +south"},
	{25800, 28, 37, "+ellps=GRS80"},        // ETRS89
	{23000, 28, 38, "+ellps=intl"},         // ED50
	{26900, 1, 23, "+ellps=GRS80"},         // NAD83
	{6329, 1, 19, "+ellps=GRS80"},          // NAD83(2011)
	{26700, 1, 22, "+ellps=clrk66"},        // NAD27
	{31954, 11, 22, "+ellps=GRS80"},        // SIRGAS 2000
	{31960, 17, 25, "+ellps=GRS80 +south"}, // SIRGAS 2000
	{28300, 48, 58, "+ellps=GRS80 +south"}, // GDA94
	{7800, 46, 59, "+ellps=GRS80 +south"},  // GDA2020
}

var singleCodes = map[int]string{
	3857:   "+proj=merc +R=6378137",
	900913: "+proj=merc +R=6378137",
	3395:   "+proj=merc +ellps=WGS84",
	4087:   "+proj=eqc +ellps=WGS84",
	8857:   "+proj=eqearth +ellps=WGS84",

	3411:  "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +a=6378273 +b=6356889.449",
	3412:  "+proj=stere +lat_0=-90 +lat_ts=-70 +a=6378273 +b=6356889.449",
	3413:  "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +ellps=WGS84",
	3976:  "+proj=stere +lat_0=-90 +lat_ts=-70 +ellps=WGS84",
	3031:  "+proj=stere +lat_0=-90 +lat_ts=-71 +ellps=WGS84",
	3032:  "+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=70 +x_0=6000000 +y_0=6000000 +ellps=WGS84",
	3995:  "+proj=stere +lat_0=90 +lat_ts=71 +ellps=WGS84",
	3996:  "+proj=stere +lat_0=90 +lat_ts=75 +ellps=WGS84",
	5041:  "+proj=ups +ellps=WGS84",
	32661: "+proj=ups +ellps=WGS84",
	5042:  "+proj=ups +south +ellps=WGS84",
	32761: "+proj=ups +south +ellps=WGS84",

	3408: "+proj=laea +lat_0=90 +R=6371228",
	3409: "+proj=laea +lat_0=-90 +R=6371228",
	3410: "+proj=cea +lat_ts=30 +R=6371228",
	6931: "+proj=laea +lat_0=90 +ellps=WGS84",
	6932: "+proj=laea +lat_0=-90 +ellps=WGS84",
	6933: "+proj=cea +lat_ts=30 +ellps=WGS84",

	3035:  "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000",
	3034:  "+proj=lcc +lat_0=52 +lon_0=10 +lat_1=35 +lat_2=65 +x_0=4000000 +y_0=2800000",
	2154:  "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000",
	3978:  "+proj=lcc +lat_0=49 +lon_0=-95 +lat_1=49 +lat_2=77",
	5070:  "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5",
	6350:  "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5",
	3338:  "+proj=aea +lat_0=50 +lon_0=-154 +lat_1=55 +lat_2=65",
	3310:  "+proj=aea +lon_0=-120 +lat_1=34 +lat_2=40.5 +y_0=-4000000",
	3005:  "+proj=aea +lat_0=45 +lon_0=-126 +lat_1=50 +lat_2=58.5 +x_0=1000000",
	3577:  "+proj=aea +lon_0=132 +lat_1=-18 +lat_2=-36",
	27700: "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy",
	2157:  "+proj=tmerc +lat_0=53.5 +lon_0=-8 +k=0.99982 +x_0=600000 +y_0=750000",
	2193:  "+proj=tmerc +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000",
	2180:  "+proj=tmerc +lon_0=19 +k=0.9993 +x_0=500000 +y_0=-5300000",
	3006:  "+proj=utm +zone=33",
	3067:  "+proj=utm +zone=35",
	28992: "+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel",
}
