data: examples/options/options.avid
map: {spot: PX, expiry: PY, value: PZ}
size: 400x300
