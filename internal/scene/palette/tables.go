package palette

// table has a published map's colours at even steps, in hexadecimal.
type table struct {
	kind  Kind
	stops string
}

var tables = map[string]table{
	// By Nathaniel Smith, Stéfan van der Walt and Eric Firing (CC0).
	"viridis": {Sequential, "440154 460b5e 481567 481e6f 482677 472f7d 453781 423f85 404788 3c4e8a 39568c 365d8d 33638d" +
		" 306a8e 2d708e 2a778e 287d8e 25848e 238a8d 21908c 1f968b 1e9d89 20a387 23a983 29af7f 32b57a" +
		" 3cbb75 48c16e 55c667 64cb5e 73d055 84d44b 95d840 a6db35 b8de29 cae11f dce319 ede51b fde725"},
	"magma": {Sequential, "000004 03020f 08061d 0f0b2b 160f3a 1f114a 29115b 341069 400f73 4b117a 56147d 60187f 6b1c81" +
		" 752181 802582 8a2881 952c80 a02f7f ab337c b63779 c13a76 cc3f71 d6446d df4b67 e85362 ef5d5e" +
		" f4685c f8745c fa815f fc8e64 fd9a6a fea772 feb37b fec084 fecc8f fed89a fde4a6 fcf1b2 fcfdbf"},
	"inferno": {Sequential, "000004 030210 08061e 10092e 190c3e 240c4e 2f0a5b 3b0964 460b69 510e6d 5c126e 67166e 711a6e" +
		" 7c1d6d 87216b 912568 9c2964 a62d60 b1325b bb3755 c53c4e ce4347 d64a40 de5338 e55c30 eb6528" +
		" f0701f f57b17 f8870e fa9307 fc9f07 fcac11 fbb91e f9c62e f7d440 f4e156 f1ed6f f4f78b fcffa4"},
	"plasma": {Sequential, "0d0887 1f068e 2d0594 39049a 44039e 4f02a2 5a01a5 6400a7 6f00a8 7902a8 8305a7 8c0ba5 9612a1" +
		" 9f199c a72197 af2991 b7308b be3885 c53f7e cb4778 d14e72 d7566c dd5e66 e26661 e76e5b eb7655" +
		" ef7e4f f3874a f69044 f9993e fba238 fdac33 feb62d fdc129 fdcb26 fbd624 f8e225 f4ed27 f0f921"},
	// By Jamie Nuñez, Christopher Anderton and Ryan Renslow.
	"cividis": {Sequential, "00224e 002a5f 003070 18376f 283e6e 35456c 404d6c 4b546c 545b6d 5d626e 666970 6f7073 787877" +
		" 817f78 8b8778 948e77 9e9676 a99e73 b3a770 beaf6b c8b866 d3c15f deca57 ead34d f6dd3f fee838"},
	// By Anton Mikhailov.
	"turbo": {Sequential, "30123b 38266b 3e3994 434cb6 455ed2 476fe8 4680f7 4391fe 3aa2fc 2fb3f3 23c3e4 1bd1d3 18dec1" +
		" 1de8b1 2cf09e 42f688 5bfb72 75fe5c 8eff4a a3fd3c b4f836 c6f034 d6e635 e4da38 f0cd3a f8bf3a" +
		" fdb035 fe9e2e fd8a26 f9761d f36215 eb500e e14109 d53406 c72803 b71d02 a51301 910b01 7a0403"},
	// By Bastian Bechtold.
	"twilight": {Cyclic, "e2d9e2 d9d8de cad1d7 b6c8cf a2bdca 8fb1c6 80a5c3 7398c1 6a8bbf 647dbc 616eb8 5f5fb3 5e4fac" +
		" 5d3ea1 5a2e94 552081 4c176b 411254 371143 2f1437 381139 45123f 551546 67194c 781f50 882850" +
		" 963350 a34050 ad4f51 b65e54 bd6d5a c37e64 c78e71 cb9f83 cfaf98 d4beaf dacbc5 dfd5d7 e2d9e2"},
	// By Kenneth Moreland.
	"coolwarm": {Diverging, "3b4cc0 4d68d7 6282ea 779af7 8db0fe a3c2ff b8d0f9 ccd9ee dddddd ecd3c5 f5c4ad f7b194 f49a7b" +
		" ec7f63 de604d cb3e38 b40426"},
	// From ColorBrewer, by Cynthia Brewer.
	"RdBu":     {Diverging, "67001f b2182b d6604d f4a582 fddbc7 f7f7f7 d1e5f0 92c5de 4393c3 2166ac 053061"},
	"BrBG":     {Diverging, "543005 8c510a bf812d dfc27d f6e8c3 f5f5f5 c7eae5 80cdc1 35978f 01665e 003c30"},
	"PuOr":     {Diverging, "7f3b08 b35806 e08214 fdb863 fee0b6 f7f7f7 d8daeb b2abd2 8073ac 542788 2d004b"},
	"PiYG":     {Diverging, "8e0152 c51b7d de77ae f1b6da fde0ef f7f7f7 e6f5d0 b8e186 7fbc41 4d9221 276419"},
	"RdYlBu":   {Diverging, "a50026 d73027 f46d43 fdae61 fee090 ffffbf e0f3f8 abd9e9 74add1 4575b4 313695"},
	"Spectral": {Diverging, "9e0142 d53e4f f46d43 fdae61 fee08b ffffbf e6f598 abdda4 66c2a5 3288bd 5e4fa2"},
	"Blues":    {Sequential, "f7fbff deebf7 c6dbef 9ecae1 6baed6 4292c6 2171b5 08519c 08306b"},
	"Greens":   {Sequential, "f7fcf5 e5f5e0 c7e9c0 a1d99b 74c476 41ab5d 238b45 006d2c 00441b"},
	"Oranges":  {Sequential, "fff5eb fee6ce fdd0a2 fdae6b fd8d3c f16913 d94801 a63603 7f2704"},
	"Purples":  {Sequential, "fcfbfd efedf5 dadaeb bcbddc 9e9ac8 807dba 6a51a3 54278f 3f007d"},
	"Reds":     {Sequential, "fff5f0 fee0d2 fcbba1 fc9272 fb6a4a ef3b2c cb181d a50f15 67000d"},
	"Greys":    {Sequential, "ffffff f0f0f0 d9d9d9 bdbdbd 969696 737373 525252 252525 000000"},
	"YlGnBu":   {Sequential, "ffffd9 edf8b1 c7e9b4 7fcdbb 41b6c4 1d91c0 225ea8 253494 081d58"},
	"YlOrRd":   {Sequential, "ffffcc ffeda0 fed976 feb24c fd8d3c fc4e2a e31a1c bd0026 800026"},

	"gray": {Sequential, "000000 ffffff"},
	"grey": {Sequential, "000000 ffffff"},
}
