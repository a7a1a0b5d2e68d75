package grib

// The common parameters. Their numbers and units are from the code tables of the WMO, ECMWF, NCEP and DWD,
// and their short names are those that ECMWF's ecCodes gives them.

// entry is a parameter that has a name. A short name has several entries where its unit or conditions differ between tables.
type entry struct {
	short string
	// codes has any of these, between spaces:
	//
	//	0.1.33        discipline, category and number in edition 2
	//	ncep:0.1.192  the same, from one centre only
	//	11            number in the WMO's table of edition 1
	//	128.167       table and number of ECMWF's in edition 1, which need no conditions
	codes         string
	conditions    string
	unit, caption string
}

// The conditions that a field's level or statistic must meet to have a name.
const (
	anywhere        = ""
	atGround        = "firstKind=1 "
	atTropopause    = "firstKind=7 "
	atTop           = "firstKind=8 "
	atSeaLevel      = "firstKind=101 "
	at2m            = "firstKind=103 first=2 "
	at10m           = "firstKind=103 first=10 "
	at100m          = "firstKind=103 first=100 "
	inColumn        = "firstKind=1 secondKind=8 "
	inSoil          = "firstKind=106 secondKind=106 "
	below800hPa     = "firstKind=100 first=80000 secondKind=1 "
	from400To800hPa = "firstKind=100 first=40000 secondKind=100 second=80000 "
	above400hPa     = "firstKind=100 first=0 secondKind=100 second=40000 "
	mostUnstable    = "firstKind=17 "
	mixedLayer      = "firstKind=192 " // at DWD

	averaged = "statistic=0 "
	summed   = "statistic=1 "
	highest  = "statistic=2 "
	lowest   = "statistic=3 "
	in3h     = "period=10800 "
	in6h     = "period=21600 "
)

// coded stands for the unit of values that are classes.
const coded = "code table"

// After a change here, generate/names.py asks ecCodes again for the tests.
var common = []entry{
	// Temperature
	{"t", "0.0.0 11 128.130", anywhere, "K", "temperature"},
	{"2t", "0.0.0 11 128.167", at2m, "K", "temperature at 2 m"},
	{"mx2t", "128.201", anywhere, "K", "highest temperature at 2 m since the last output"},
	{"mn2t", "128.202", anywhere, "K", "lowest temperature at 2 m since the last output"},
	{"mx2t3", "ecmwf:0.0.0 228.26", at2m + highest + in3h, "K", "highest temperature at 2 m in 3 hours"},
	{"mn2t3", "ecmwf:0.0.0 228.27", at2m + lowest + in3h, "K", "lowest temperature at 2 m in 3 hours"},
	{"mx2t6", "0.0.0 128.121", at2m + highest + in6h, "K", "highest temperature at 2 m in 6 hours"},
	{"mn2t6", "0.0.0 128.122", at2m + lowest + in6h, "K", "lowest temperature at 2 m in 6 hours"},
	{"tmax", "0.0.4 15", anywhere, "K", "highest temperature"},
	{"tmin", "0.0.5 16", anywhere, "K", "lowest temperature"},
	{"pt", "0.0.2 13 128.3", anywhere, "K", "potential temperature"},
	{"papt", "0.0.3 14", anywhere, "K", "equivalent potential temperature"},
	{"aptmp", "0.0.21", anywhere, "K", "felt temperature"},
	{"skt", "0.0.17 128.235", atGround, "K", "temperature of the surface's skin"},
	{"btmp", "0.4.4 118 128.194", anywhere, "K", "brightness temperature"},

	// Humidity
	{"q", "0.1.0 51 128.133", anywhere, "kg kg-1", "specific humidity"},
	{"2sh", "0.1.0", at2m, "kg kg-1", "specific humidity at 2 m"},
	{"r", "0.1.1 52 128.157", anywhere, "%", "relative humidity"},
	{"2r", "0.1.1", at2m, "%", "relative humidity at 2 m"},
	{"dpt", "0.0.6 17", anywhere, "K", "dew point"},
	{"2d", "0.0.6 17 128.168", at2m, "K", "dew point at 2 m"},
	{"pwat", "0.1.3 54", anywhere, "kg m-2", "precipitable water"},
	{"tcwv", "0.1.64 128.137", inColumn, "kg m-2", "water vapour in the column"},
	{"TQV", "dwd:0.1.64", anywhere, "kg m-2", "water vapour in the column"},
	{"tcw", "0.1.51 128.136", inColumn, "kg m-2", "all water in the column"},

	// Wind
	{"u", "0.2.2 33 128.131", anywhere, "m s-1", "u component of the wind"},
	{"v", "0.2.3 34 128.132", anywhere, "m s-1", "v component of the wind"},
	{"10u", "0.2.2 33 128.165", at10m, "m s-1", "u component of the wind at 10 m"},
	{"10v", "0.2.3 34 128.166", at10m, "m s-1", "v component of the wind at 10 m"},
	{"100u", "0.2.2 228.246", at100m, "m s-1", "u component of the wind at 100 m"},
	{"100v", "0.2.3 228.247", at100m, "m s-1", "v component of the wind at 100 m"},
	{"ws", "0.2.1 32 128.10", anywhere, "m s-1", "wind speed"},
	{"10si", "0.2.1 128.207", at10m, "m s-1", "wind speed at 10 m"},
	{"wdir", "0.2.0 31", anywhere, "degrees", "wind direction"},
	{"10wdir", "0.2.0", at10m, "degrees", "wind direction at 10 m"},
	{"gust", "0.2.22", anywhere, "m s-1", "speed of gusts"},
	{"i10fg", "0.2.22 228.29", at10m, "m s-1", "speed of gusts at 10 m"},
	{"10fg", "128.49", anywhere, "m s-1", "strongest gust at 10 m since the last output"},
	{"VMAX_10M", "dwd:0.2.22", at10m + highest, "m s-1", "strongest gust at 10 m"},
	{"w", "0.2.8 39 128.135", anywhere, "Pa s-1", "vertical motion in pressure"},
	{"wz", "0.2.9", anywhere, "m s-1", "upward speed of the air"},
	{"vo", "0.2.12 43 128.138", anywhere, "s-1", "relative vorticity"},
	{"absv", "0.2.10 41", anywhere, "s-1", "absolute vorticity"},
	{"pv", "0.2.14 4 128.60", anywhere, "K m2 kg-1 s-1", "potential vorticity"},
	{"d", "0.2.13 44 128.155", anywhere, "s-1", "divergence of the wind"},
	{"strf", "0.2.4 35 128.1", anywhere, "m2 s-1", "stream function"},
	{"vp", "0.2.5 36 128.2", anywhere, "m2 s-1", "velocity potential"},
	{"vwsh", "0.2.25 ncep:0.2.192", anywhere, "s-1", "change of wind speed with height"},
	{"ustm", "0.2.27 ncep:0.2.194", anywhere, "m s-1", "u component of storms' motion"},
	{"vstm", "0.2.28 ncep:0.2.195", anywhere, "m s-1", "v component of storms' motion"},
	{"fricv", "0.2.30 ncep:0.2.197", anywhere, "m s-1", "friction velocity"},
	{"tke", "0.19.11", anywhere, "J kg-1", "kinetic energy of turbulence"},

	// Pressure and height
	{"pres", "0.3.0 1 128.54", anywhere, "Pa", "pressure"},
	{"sp", "0.3.0 1 128.134", atGround, "Pa", "pressure at the surface"},
	{"lnsp", "128.152", anywhere, "", "logarithm of the pressure at the surface"},
	{"msl", "0.3.0 128.151", atSeaLevel, "Pa", "pressure at sea level"},
	{"msl", "2", anywhere, "Pa", "pressure at sea level"},
	{"prmsl", "0.3.1", anywhere, "Pa", "pressure at sea level"},
	{"mslet", "ncep:0.3.192", anywhere, "Pa", "pressure at sea level, by the Eta method"},
	{"mslma", "ncep:0.3.198", anywhere, "Pa", "pressure at sea level, by the MAPS method"},
	{"trpp", "0.3.0", atTropopause, "Pa", "pressure at the tropopause"},
	{"z", "0.3.4 6 128.129", anywhere, "m2 s-2", "geopotential"},
	{"gh", "0.3.5 7 128.156", anywhere, "gpm", "geopotential height"},
	{"orog", "0.3.5 7 228.2", atGround, "m", "height of the terrain"},
	{"h", "0.3.6 8", anywhere, "m", "height"},
	{"blh", "0.3.18 128.159", anywhere, "m", "depth of the boundary layer"},
	{"den", "0.3.10 89", anywhere, "kg m-3", "density"},

	// Precipitation and evaporation
	{"tp", "0.1.52", atGround + summed, "kg m-2", "precipitation"},
	{"tp", "ncep:0.1.8 228.228", anywhere, "kg m-2", "precipitation"},
	{"tp", "61", atGround, "kg m-2", "precipitation"},
	{"tp", "ecmwf:0.1.193 128.228", atGround + summed, "m", "precipitation"},
	{"cp", "0.1.37", atGround + summed, "kg m-2", "convective precipitation"},
	{"cp", "128.143", anywhere, "m", "convective precipitation"},
	{"acpcp", "0.1.10 63", anywhere, "kg m-2", "convective precipitation"},
	{"lsp", "0.1.54", atGround + summed, "kg m-2", "stratiform precipitation"},
	{"lsp", "128.142", anywhere, "m", "stratiform precipitation"},
	{"ncpcp", "0.1.9", anywhere, "kg m-2", "stratiform precipitation"},
	{"RAIN_GSP", "dwd:0.1.77", summed, "kg m-2", "stratiform rain"},
	{"RAIN_CON", "dwd:0.1.76", summed, "kg m-2", "convective rain"},
	{"prate", "0.1.7 59", anywhere, "kg m-2 s-1", "rate of precipitation"},
	{"tprate", "0.1.52", atGround, "kg m-2 s-1", "rate of precipitation"},
	{"mtpr", "235.55", anywhere, "kg m-2 s-1", "mean rate of precipitation"},
	{"cprat", "0.1.37 ncep:0.1.196", anywhere, "kg m-2 s-1", "rate of convective precipitation"},
	{"crr", "0.1.76 228.218", atGround, "kg m-2 s-1", "rate of convective rain"},
	{"lsrr", "0.1.77 228.219", atGround, "kg m-2 s-1", "rate of stratiform rain"},
	{"ptype", "0.1.19", anywhere, coded, "kind of precipitation"},
	{"crain", "0.1.33 ncep:0.1.192", anywhere, coded, "whether it rains"},
	{"cfrzr", "0.1.34 ncep:0.1.193", anywhere, coded, "whether freezing rain falls"},
	{"cicep", "0.1.35 ncep:0.1.194", anywhere, coded, "whether ice pellets fall"},
	{"csnow", "0.1.36 ncep:0.1.195", anywhere, coded, "whether it snows"},
	{"cpofp", "0.1.39", anywhere, "%", "frozen share of the precipitation"},
	{"e", "128.182", anywhere, "m", "evaporation, as water, negative upward"},
	{"pev", "228.251", anywhere, "m", "potential evaporation, negative upward"},

	// Cloud and visibility
	{"tcc", "0.6.1", inColumn, "%", "cloud cover"},
	{"tcc", "ncep:0.6.1 71 228.164", anywhere, "%", "cloud cover"},
	{"tcc", "ecmwf:0.6.192 128.164", inColumn, "", "cloud cover"},
	{"CLCT", "dwd:0.6.1", anywhere, "%", "cloud cover"},
	{"lcc", "0.6.3 73", anywhere, "%", "cover of low cloud"},
	{"mcc", "0.6.4 74", anywhere, "%", "cover of middle cloud"},
	{"hcc", "0.6.5 75", anywhere, "%", "cover of high cloud"},
	{"lcc", "128.186", anywhere, "", "cover of low cloud"},
	{"mcc", "128.187", anywhere, "", "cover of middle cloud"},
	{"hcc", "128.188", anywhere, "", "cover of high cloud"},
	{"CLCL", "dwd:0.6.22", below800hPa, "%", "cover of low cloud"},
	{"CLCM", "dwd:0.6.22", from400To800hPa, "%", "cover of middle cloud"},
	{"CLCH", "dwd:0.6.22", above400hPa, "%", "cover of high cloud"},
	{"cc", "0.6.32 128.248", anywhere, "", "cloud cover on a level"},
	{"ccl", "0.6.22", anywhere, "%", "cloud cover on a level"},
	{"clwc", "0.1.83 128.246", anywhere, "kg kg-1", "liquid cloud water per mass of air"},
	{"ciwc", "0.1.84 128.247", anywhere, "kg kg-1", "cloud ice per mass of air"},
	{"crwc", "0.1.85 128.75", anywhere, "kg kg-1", "rain per mass of air"},
	{"cswc", "0.1.86 128.76", anywhere, "kg kg-1", "snow per mass of air"},
	{"clwmr", "0.1.22", anywhere, "kg kg-1", "mixing ratio of cloud water"},
	{"icmr", "0.1.23", anywhere, "kg kg-1", "mixing ratio of ice"},
	{"rwmr", "0.1.24", anywhere, "kg kg-1", "mixing ratio of rain"},
	{"snmr", "0.1.25", anywhere, "kg kg-1", "mixing ratio of snow"},
	{"grle", "0.1.32", anywhere, "kg kg-1", "mixing ratio of graupel"},
	{"cwat", "0.6.6 76", anywhere, "kg m-2", "cloud water in the column"},
	{"tclw", "0.1.69 128.78", inColumn, "kg m-2", "liquid cloud water in the column"},
	{"tciw", "0.1.70 128.79", inColumn, "kg m-2", "cloud ice in the column"},
	{"cbh", "228.23", anywhere, "m", "height of the clouds' base"},
	{"ceil", "0.6.13 228.109", anywhere, "m", "height of the cloud ceiling"},
	{"vis", "0.19.0 20", anywhere, "m", "visibility"},

	// Radiation and fluxes
	{"ssrd", "0.4.7 128.169", atGround + summed, "J m-2", "sunlight reaching the surface"},
	{"strd", "0.5.3 128.175", atGround + summed, "J m-2", "long-wave radiation reaching the surface"},
	{"ssr", "0.4.9 128.176", atGround + summed, "J m-2", "net sunlight at the surface"},
	{"str", "0.5.5 128.177", atGround + summed, "J m-2", "net long-wave radiation at the surface"},
	{"tisr", "0.4.7 128.212", atTop + summed, "J m-2", "sunlight reaching the top of the atmosphere"},
	{"tsr", "0.4.1 128.178", atTop + summed, "J m-2", "net sunlight at the top of the atmosphere"},
	{"ttr", "0.5.5 128.179", atTop + summed, "J m-2", "net long-wave radiation at the top of the atmosphere"},
	{"fdir", "228.21", anywhere, "J m-2", "direct sunlight reaching the surface"},
	{"dswrf", "0.4.7 ncep:0.4.192", anywhere, "W m-2", "downward short-wave flux"},
	{"uswrf", "0.4.8 ncep:0.4.193", anywhere, "W m-2", "upward short-wave flux"},
	{"nswrf", "0.4.9", anywhere, "W m-2", "net short-wave flux"},
	{"dlwrf", "0.5.3 ncep:0.5.192", anywhere, "W m-2", "downward long-wave flux"},
	{"ulwrf", "0.5.4 ncep:0.5.193", anywhere, "W m-2", "upward long-wave flux"},
	{"nlwrf", "0.5.5", anywhere, "W m-2", "net long-wave flux"},
	{"nswrs", "0.4.0 111", anywhere, "W m-2", "net short-wave flux at the surface"},
	{"nlwrs", "0.5.0 112", anywhere, "W m-2", "net long-wave flux at the surface"},
	{"msdwswrf", "235.35", anywhere, "W m-2", "mean downward short-wave flux at the surface"},
	{"msdwlwrf", "235.36", anywhere, "W m-2", "mean downward long-wave flux at the surface"},
	{"ASOB_S", "dwd:0.4.9", atGround + averaged, "W m-2", "mean net short-wave flux at the surface"},
	{"ATHB_S", "dwd:0.5.5", atGround + averaged, "W m-2", "mean net long-wave flux at the surface"},
	{"ASWDIR_S", "dwd:0.4.198", atGround + averaged, "W m-2", "mean flux of direct sunlight at the surface"},
	{"ASWDIFD_S", "dwd:0.4.199", atGround + averaged, "W m-2", "mean flux of diffuse sunlight at the surface"},
	{"sund", "0.6.24 128.189", atGround + summed, "s", "length of sunshine"},
	{"al", "0.19.1 84", anywhere, "%", "albedo"},
	{"fal", "128.243", anywhere, "", "albedo"},
	{"sshf", "0.0.11 128.146", atGround + summed, "J m-2", "sensible heat through the surface"},
	{"slhf", "0.0.10 128.147", atGround + summed, "J m-2", "latent heat through the surface"},
	{"ishf", "0.0.11 128.231", atGround, "W m-2", "flux of sensible heat at the surface"},
	{"lhtfl", "0.0.10", anywhere, "W m-2", "flux of latent heat"},
	{"gflux", "2.0.10 ncep:2.0.193", anywhere, "W m-2", "flux of heat in the ground"},
	{"uflx", "0.2.17 124", anywhere, "N m-2", "u component of the flux of momentum"},
	{"vflx", "0.2.18 125", anywhere, "N m-2", "v component of the flux of momentum"},
	{"ewss", "0.2.38 128.180", atGround + summed, "N m-2 s", "eastward stress on the surface, summed over time"},
	{"nsss", "0.2.37 128.181", atGround + summed, "N m-2 s", "northward stress on the surface, summed over time"},

	// Snow
	{"sf", "0.1.53 228.144", atGround + summed, "kg m-2", "snowfall, as water"},
	{"sf", "ecmwf:0.1.198 128.144", atGround + summed, "m", "snowfall, as water"},
	{"SNOW_GSP", "dwd:0.1.56", summed, "kg m-2", "stratiform snowfall, as water"},
	{"SNOW_CON", "dwd:0.1.55", summed, "kg m-2", "convective snowfall, as water"},
	{"asnow", "0.1.29", anywhere, "m", "depth of fallen snow"},
	{"sd", "0.1.60 228.141", anywhere, "kg m-2", "lying snow, as water"},
	{"sd", "ecmwf:0.1.254 128.141", anywhere, "m", "lying snow, as water"},
	{"sdwe", "0.1.13", anywhere, "kg m-2", "lying snow, as water"},
	{"sde", "0.1.11 66", anywhere, "m", "depth of snow"},
	{"snowc", "0.1.42 ncep:0.1.201", anywhere, "%", "snow cover"},
	{"rsn", "0.1.61 128.33", anywhere, "kg m-3", "density of snow"},
	{"smlt", "128.45", anywhere, "m", "melted snow, as water"},

	// Land and soil
	{"lsm", "2.0.0 81 128.172", atGround, "", "share of land"},
	{"sr", "2.0.1 83 128.173", anywhere, "m", "roughness length"},
	{"veg", "2.0.4", anywhere, "%", "plant cover"},
	{"st", "2.0.2 85 228.139", anywhere, "K", "soil temperature"},
	{"sot", "2.3.18", anywhere, "K", "soil temperature"},
	{"stl1", "128.139", anywhere, "K", "soil temperature in layer 1"},
	{"stl2", "128.170", anywhere, "K", "soil temperature in layer 2"},
	{"stl3", "128.183", anywhere, "K", "soil temperature in layer 3"},
	{"stl4", "128.236", anywhere, "K", "soil temperature in layer 4"},
	{"soilw", "2.0.9 ncep:2.0.192", anywhere, "", "water's share of the soil's volume"},
	{"vsw", "2.0.25", anywhere, "m3 m-3", "water's share of the soil's volume"},
	{"swvl1", "128.39", anywhere, "m3 m-3", "soil water in layer 1"},
	{"swvl2", "128.40", anywhere, "m3 m-3", "soil water in layer 2"},
	{"swvl3", "128.41", anywhere, "m3 m-3", "soil water in layer 3"},
	{"swvl4", "128.42", anywhere, "m3 m-3", "soil water in layer 4"},
	{"W_SO", "dwd:2.3.20", inSoil, "kg m-2", "water in a layer of soil"},
	{"ro", "ecmwf:2.0.201 128.205", atGround + summed, "m", "runoff"},
	{"sro", "128.8", anywhere, "m", "runoff over the surface"},
	{"ssro", "128.9", anywhere, "m", "runoff under the surface"},
	{"watr", "2.0.5", anywhere, "kg m-2", "runoff"},

	// Storms
	{"cape", "0.7.6", inColumn, "J kg-1", "energy available for convection (CAPE)"},
	{"cape", "ncep:0.7.6 128.59", anywhere, "J kg-1", "energy available for convection (CAPE)"},
	{"mucape", "0.7.6", mostUnstable, "J kg-1", "CAPE of the most unstable parcel"},
	{"CAPE_ML", "dwd:0.7.6", mixedLayer, "J kg-1", "CAPE of the mixed layer"},
	{"cin", "0.7.7", inColumn, "J kg-1", "energy that holds convection back (CIN)"},
	{"cin", "ncep:0.7.7 228.1", anywhere, "J kg-1", "energy that holds convection back (CIN)"},
	{"pli", "0.7.0 24", anywhere, "K", "lifted index of a parcel"},
	{"lftx", "0.7.10 ncep:0.7.192", anywhere, "K", "lifted index from the surface"},
	{"4lftx", "0.7.11 ncep:0.7.193", anywhere, "K", "lifted index, the best of four layers"},
	{"kx", "0.7.2 228.121", anywhere, "K", "K index"},
	{"hlcy", "0.7.8", anywhere, "m2 s-2", "helicity relative to the storm"},
	{"refc", "ncep:0.16.196", anywhere, "dB", "strongest radar reflectivity in the column"},
	{"refd", "ncep:0.16.195", anywhere, "dB", "radar reflectivity"},
	{"ltng", "ncep:0.17.192", anywhere, "", "lightning"},

	// Ozone
	{"o3", "0.14.1 128.203", anywhere, "kg kg-1", "ozone per mass of air"},
	{"o3mr", "ncep:0.14.192", anywhere, "kg kg-1", "ozone per mass of air"},
	{"tco3", "10 128.206", anywhere, "kg m-2", "ozone in the column"},
	{"tozne", "0.14.0", anywhere, "DU", "ozone in the column"},

	// Waves
	{"swh", "10.0.3 100 140.229", anywhere, "m", "significant height of all waves"},
	{"mwd", "10.0.14 140.230", anywhere, "degrees", "mean direction of all waves"},
	{"mwp", "10.0.15 140.232", anywhere, "s", "mean period of all waves"},
	{"mp2", "10.0.28 140.221", anywhere, "s", "mean period of waves between zero crossings"},
	{"pp1d", "10.0.34 140.231", anywhere, "s", "period of the strongest waves"},
	{"hmax", "140.218", anywhere, "m", "height of the highest wave"},
	{"shww", "10.0.5 102 140.234", anywhere, "m", "significant height of the wind sea"},
	{"mpww", "10.0.6 103 140.236", anywhere, "s", "mean period of the wind sea"},
	{"wvdir", "10.0.4", anywhere, "degrees", "direction of the wind sea"},
	{"mdww", "101 140.235", anywhere, "degrees", "mean direction of the wind sea"},
	{"swell", "10.0.8 105", anywhere, "m", "significant height of the swell"},
	{"swper", "10.0.9 106", anywhere, "s", "mean period of the swell"},
	{"swdir", "10.0.7 104", anywhere, "degrees", "direction of the swell"},
	{"shts", "140.237", anywhere, "m", "significant height of all swell"},
	{"dirpw", "10.0.10", anywhere, "degrees", "direction of the main waves"},
	{"perpw", "10.0.11", anywhere, "s", "mean period of the main waves"},

	// Sea and ice
	{"sst", "10.3.0 128.34", atGround, "K", "temperature of the sea's surface"},
	{"ci", "10.2.0 128.31", atGround, "", "share of the sea under ice"},
	{"icec", "91", anywhere, "", "share of the sea under ice"},
	{"icetk", "92", anywhere, "m", "thickness of ice"},
	{"ucurr", "10.1.2 49", anywhere, "m s-1", "u component of the current"},
	{"vcurr", "10.1.3 50", anywhere, "m s-1", "v component of the current"},
}
