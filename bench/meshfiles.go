package main

import "fmt"

func init() { register("meshes/ply", meshFileToPLY) }

// meshFileToPLY takes 4.85 million tetrahedra, in a .vtu as VTK writes one by default, to an isosurface.
func meshFileToPLY(b *bench) error {
	const script, file, side, level = "meshfiles.py", "gyroid.vtu", 100, 0.1
	if _, err := b.peer(script, "write_gyroid", file, side)(); err != nil {
		return err
	}
	b.stopPeers()
	args := []string{"render", file, "--map", "position=P3,v=R1", "--set", "R1.as=contour", "--set", fmt.Sprint("R1.level=", level), "-o", "avid.ply"}
	err := b.compare(row{work: "`.vtu` of 4.85 million tetrahedra to PLY, whole process", peer: "VTK: read, extract, write", target: 1.5},
		b.afresh("avid.ply", b.command(args...)), b.afresh("vtk.ply", b.peer(script, "vtu_to_ply", file, level)))
	if err != nil {
		return err
	}
	return b.compare(row{work: "Peak memory of the same", peer: "VTK, less its idle memory", target: 1, memory: true},
		b.commandMemory(args...), b.peerMemory(script, "vtu_to_ply", file, level))
}
