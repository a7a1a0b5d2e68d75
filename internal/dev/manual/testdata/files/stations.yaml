data: stations.avid
map: {level: S1, run: S2, country: S3, station: S4, time: T, reading: R1}
