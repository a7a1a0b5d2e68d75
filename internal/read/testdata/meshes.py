"""Writes meshes.zip: small synthetic meshes, by VTK and meshio, and what VTK measures of them.

Every array named ramp is x + 10 y + 100 z + t at its nodes. So is centre, at the centres of cells.
"""

import json
import os
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import h5py
import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

WEIGHTS = np.array([1.0, 10, 100])
expected: dict[str, dict[str, Any]] = {}


def through(algorithm: Any, data: Any) -> Any:
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutputDataObject(0)


def points(data: Any) -> Any:
    return np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])


def add(arrays: Any, name: str, values: Any) -> None:
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    arrays.AddArray(array)


def filled(data: Any, t: float = 0) -> Any:
    add(data.GetPointData(), "ramp", points(data) @ WEIGHTS + t)
    add(data.GetPointData(), "place", points(data).astype("f4"))
    if data.IsA("vtkImageData") or data.IsA("vtkRectilinearGrid"):
        cells = [points(data.GetCell(i).GetPoints()).mean(0) for i in range(data.GetNumberOfCells())]
        add(data.GetCellData(), "centre", np.array(cells) @ WEIGHTS + t)
    else:
        add(data.GetCellData(), "number", 3 + np.arange(data.GetNumberOfCells(), dtype="i2"))
    return data


def sizes(data: Any) -> Any:
    """The volumes of the cells or, with none, their areas or lengths."""
    arrays = through(vtk.vtkCellSizeFilter(), data).GetCellData()
    every = (np.abs(vtk_to_numpy(arrays.GetArray(name))) for name in ("Volume", "Area", "Length", "VertexCount"))
    return next(s for s in every if s.any())


def expect(name: str, data: Any, **more: Any) -> None:
    """Notes what the last step of a file holds. A grid is given as None."""
    want = expected[name] = more
    if data is not None:
        want["measure"] = sizes(data).sum()
        if data.GetCellData().HasArray("number"):
            want["integral"] = sizes(data) @ vtk_to_numpy(data.GetCellData().GetArray("number"))
        if any(data.GetCell(i).GetCellDimension() == 3 for i in range(data.GetNumberOfCells())):
            want["area"] = sizes(through(vtk.vtkDataSetSurfaceFilter(), data)).sum()


def save(name: str, data: Any, *settings: str, writer: Any = None) -> None:
    writer = writer or (vtk.vtkDataSetWriter() if name.endswith("vtk") else
                        vtk.vtkXMLDataObjectWriter.NewWriter(data.GetDataObjectType()))
    writer.SetFileName(name)
    writer.SetInputData(data)
    for setting in settings:
        method, *numbers = setting.split()
        getattr(writer, method)(*map(int, numbers))
    writer.Write()


def image(turned: bool = False) -> Any:
    grid = vtk.vtkImageData()
    grid.SetExtent(1, 4, 0, 2, 2, 5)
    grid.SetSpacing(0.5, 1, 0.25)
    grid.SetOrigin(1, 2, 3)
    if turned:
        grid.SetDirectionMatrix(0.8, -0.6, 0, 0.6, 0.8, 0, 0, 0, 1)
    return grid


def tetrahedra(t: float = 0) -> Any:
    return filled(through(vtk.vtkDataSetTriangleFilter(), image()), t)


def encodings() -> None:
    mesh = tetrahedra()
    modes: dict[str, list[str]] = {
        "text": ["SetDataModeToAscii"], "inline": ["SetDataModeToBinary"], "appended": [], "raw": ["EncodeAppendedDataOff"]}
    for i, (mode, settings) in enumerate(modes.items()):
        for k, compressor in enumerate(["None", "ZLib", "LZ4", "LZMA"][:4 if i else 1]):
            name = f"{mode}_{compressor}.vtu"
            save(name, mesh, *settings, "SetCompressorTypeTo" + compressor, f"SetHeaderTypeToUInt{(32, 64)[(i + k) % 2]}",
                 "SetByteOrderTo" + ("BigEndian" if i == k else "LittleEndian"), "SetBlockSize 512")
            expect(name, mesh)


def legacy(stem: str, data: Any, like: Any) -> None:
    for version in (42, 51):
        for kind in ("ASCII", "Binary"):
            writer = {"vtkPolyData": vtk.vtkPolyDataWriter, "vtkUnstructuredGrid": vtk.vtkUnstructuredGridWriter,
                      "vtkStructuredGrid": vtk.vtkStructuredGridWriter}[data.GetClassName()]()
            save(f"{stem}_{version}_{kind}.vtk", data, f"SetFileVersion {version}", "SetFileTypeTo" + kind, writer=writer)
            expect(f"{stem}_{version}_{kind}.vtk", like)


def every_type() -> None:
    straight = {21: 3, 22: 5, 23: 9, 24: 10, 25: 12, 26: 13, 27: 14, 28: 9, 29: 12, 30: 9, 31: 13, 32: 13, 33: 12, 34: 5, 35: 3}
    for kind in [8, 11, 12, 13, 14, 15, 16, *straight, *range(68, 74)]:
        pair = []
        for cell_type in (kind, straight.get(kind, kind)):
            pair.append(filled(lagrange(kind) if kind >= 68 else one_cell(cell_type, kind)))
        save(f"type{kind}.vtu", pair[0])
        expect(f"type{kind}.vtu", pair[1], note="corners alone" if kind == 72 else "")


def lagrange(kind: int) -> Any:
    cells = vtk.vtkCellTypeSource()
    cells.SetCellType(kind)
    cells.SetCellOrder(3 if kind in (68, 72) else 2)
    cells.SetBlocksDimensions(2, 1, 1)
    cells.Update()
    mesh = vtk.vtkUnstructuredGrid()
    mesh.CopyStructure(cells.GetOutput())
    return mesh


def one_cell(kind: int, like: int) -> Any:
    cell = vtk.vtkGenericCell()
    cell.SetCellType(like)
    at = np.reshape(cell.GetRepresentativeCell().GetParametricCoords(), (-1, 3))
    if like == 27:
        at[9:, :2] /= 2
    cell.SetCellType(kind)
    mesh = vtk.vtkUnstructuredGrid()
    mesh.SetPoints(vtk.vtkPoints())
    mesh.GetPoints().SetData(numpy_to_vtk(at * [1, 2, 3], deep=True))
    mesh.InsertNextCell(kind, cell.GetNumberOfPoints(), range(cell.GetNumberOfPoints()))
    return mesh


def polyhedra() -> None:
    mesh, like = one_cell(12, 12), filled(one_cell(12, 12))
    mesh.Reset()
    mesh.SetPoints(like.GetPoints())
    faces = [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [3, 2, 6, 7], [3, 0, 4, 7]]  # they turn both ways
    stream = vtk.vtkIdList()
    for number in [6] + [n for face in faces for n in [4, *face]]:
        stream.InsertNextId(number)
    mesh.InsertNextCell(vtk.VTK_POLYHEDRON, stream)
    save("polyhedron.vtu", filled(mesh))
    expect("polyhedron.vtu", like)
    legacy("polyhedron", mesh, like)


def surfaces() -> None:
    ball = vtk.vtkSphereSource()
    ball.Update()
    triangles = filled(ball.GetOutput())
    strips = vtk.vtkPolyData()
    strips.CopyStructure(through(vtk.vtkStripper(), triangles))
    strips.SetVerts(vtk.vtkCellArray())
    strips.GetVerts().InsertNextCell(2, [0, 1])
    strips.SetLines(vtk.vtkCellArray())
    strips.GetLines().InsertNextCell(3, [0, 5, 9])
    save("strips.vtp", filled(strips))
    expect("strips.vtp", strips)
    legacy("strips", strips, strips)
    legacy("triangles", triangles, triangles)
    bare = vtk.vtkPolyData()
    bare.CopyStructure(triangles)
    bare.GetPointData().SetNormals(triangles.GetPointData().GetNormals())
    for name, writer, *settings in (["text.stl", vtk.vtkSTLWriter()], ["binary.stl", vtk.vtkSTLWriter(), "SetFileTypeToBinary"],
                                    ["text.ply", vtk.vtkPLYWriter(), "SetFileTypeToASCII"], ["little.ply", vtk.vtkPLYWriter()],
                                    ["big.ply", vtk.vtkPLYWriter(), "SetDataByteOrderToBigEndian"], ["ball.obj", vtk.vtkOBJWriter()]):
        save(name, bare, *settings, writer=writer)
        expect(name, bare, nodes=bare.GetNumberOfPoints(), bare=True)
    meshio.write("values.ply", to_meshio(triangles, "triangle", 3))
    expect("values.ply", bare)


def grids() -> None:
    lines = vtk.vtkRectilinearGrid()
    lines.SetDimensions(3, 4, 2)
    for axis, along in zip("XYZ", ([0, 1, 3], [1, 2, 4, 8], [5, 7])):
        getattr(lines, f"Set{axis}Coordinates")(numpy_to_vtk(np.array(along, float), deep=True))
    for name, grid in {"plain.vti": image(), "turned.vti": image(True), "lines.vtr": lines}.items():
        save(name, filled(grid), "SetBlockSize 64")
        expect(name, None, nodes=grid.GetNumberOfPoints())
    save("text.vti", filled(image()), "SetDataModeToAscii")
    expect("text.vti", None, nodes=48)
    curved = filled(through(vtk.vtkImageDataToPointSet(), image(True)))
    save("curved.vts", curved)
    expect("curved.vts", curved)
    legacy("curved", curved, curved)


def in_pieces() -> None:
    source = vtk.vtkRTAnalyticSource()
    source.SetWholeExtent(0, 4, 0, 3, 0, 4)
    ramp = vtk.vtkArrayCalculator()
    ramp.SetInputConnection(source.GetOutputPort())
    for axis, name in enumerate("xyz"):
        ramp.AddCoordinateScalarVariable(name, axis)
    ramp.SetFunction("x + 10 * y + 100 * z")
    ramp.SetResultArrayName("ramp")
    boxes = vtk.vtkAppendFilter()
    boxes.SetInputConnection(ramp.GetOutputPort())
    for name, writer, last in (("parts.pvti", vtk.vtkXMLPImageDataWriter(), ramp), ("parts.pvtu", vtk.vtkXMLPUnstructuredGridWriter(), boxes),
                               ("pieces.vtu", vtk.vtkXMLUnstructuredGridWriter(), boxes)):
        writer.SetInputConnection(last.GetOutputPort())
        writer.SetFileName(name)
        writer.SetNumberOfPieces(3)
        if name.startswith("parts"):
            writer.SetEndPiece(2)
            writer.SetGhostLevel(1)
        writer.Write()
        expected[name] = {"nodes": 100} if last is ramp else {"measure": 48, "area": 80}
    blocks = vtk.vtkMultiBlockDataSet()
    blocks.SetBlock(0, filled(image(True)))
    blocks.SetBlock(2, tetrahedra())
    save("blocks.vtm", blocks, writer=vtk.vtkXMLMultiBlockDataWriter())
    expected["blocks.vtm"] = {"measure": 4.5, "area": 22.5}


def series() -> None:
    times = [0.5, 2, 7]
    for extension in ("vtu", "vti", "vtk"):
        for k, t in enumerate(times):
            data = filled(image(), t) if extension == "vti" else tetrahedra(t) if k else filled(one_cell(25, 25), t)
            add(data.GetFieldData(), "TimeValue", np.array([t], float))
            save(f"step{2 - k}.{extension}", data)
        listed = "".join(f'<DataSet timestep="{t}" file="step{2 - k}.{extension}"/>' for k, t in enumerate(times))
        names = [f"step*.{extension}"]
        if extension != "vtk":
            names.append(f"{extension}.pvd")
            Path(names[1]).write_text(f'<VTKFile type="Collection"><Collection>{listed}</Collection></VTKFile>')
        for name in names:
            expect(name, None if extension == "vti" else data, times=times)


def to_meshio(data: Any, kind: str, n: int) -> Any:
    cells = [[data.GetCell(i).GetPointId(k) for k in range(n)] for i in range(data.GetNumberOfCells())]
    return meshio.Mesh(points(data), [(kind, np.array(cells, "i4"))], {"ramp": points(data) @ WEIGHTS},
                       {"number": [vtk_to_numpy(data.GetCellData().GetArray("number")).astype("i4")]})


def by_meshio() -> None:
    like = tetrahedra()
    mesh = to_meshio(like, "tetra", 4)
    files: dict[str, dict[str, Any]] = {
        "meshio.vtu": {}, "meshio_plain.vtu": {"compression": None}, "meshio_lzma.vtu": {"compression": "lzma"}, "meshio.vtk": {},
        "heavy.xdmf": {}, "inline.xdmf": {"data_format": "XML"}, "bare.xdmf": {"data_format": "Binary"}}
    for name, settings in files.items():
        meshio.write(name, mesh, **settings)
        expect(name, like)
    with meshio.xdmf.TimeSeriesWriter("series.xdmf") as writer:
        writer.write_points_cells(mesh.points, mesh.cells)
        for t in (0.5, 2):
            writer.write_data(t, point_data={"ramp": mesh.points @ WEIGHTS + t}, cell_data=mesh.cell_data)
    expect("series.xdmf", like, times=[0.5, 2])
    flat = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [3, 0.5]])
    meshio.write("mixed.xdmf", meshio.Mesh(flat, [("quad", [[0, 1, 2, 3]]), ("line", [[0, 4]]), ("triangle", [[1, 4, 2]])],
                                           {"ramp": flat @ WEIGHTS[:2]}, {"number": [[2], [9], [5]]}))
    expected["mixed.xdmf"] = {"measure": 2, "integral": 7}


def by_hand() -> None:
    """XDMF in the layout of FEniCS, with a series for each function, and structured."""
    like, grid = tetrahedra(), filled(image())
    mesh = to_meshio(like, "tetra", 4)
    with h5py.File("hand.h5", "w") as heavy:
        def item(name: str, values: Any) -> str:
            heavy[name] = values
            return f'<DataItem Dimensions="{" ".join(map(str, values.shape))}" Format="HDF">hand.h5:/{name}</DataItem>'

        def write(name: str, grids: str) -> None:
            Path(name).write_text(f'<Xdmf xmlns:xi="http://www.w3.org/2001/XInclude"><Domain>{grids}</Domain></Xdmf>')

        text = (f'<Grid Name="mesh" GridType="Uniform"><Topology TopologyType="Tetrahedron">{item("Mesh/topology", mesh.cells[0].data)}'
                f'</Topology><Geometry GeometryType="XYZ">{item("Mesh/geometry", mesh.points)}</Geometry></Grid>')
        include = "xpointer(/Xdmf/Domain/Grid[@GridType='Uniform'][1]/*[self::Topology or self::Geometry])"
        for name, centre, values in (("ramp", "Node", mesh.points @ WEIGHTS), ("number", "Cell", mesh.cell_data["number"][0])):
            steps = (f'<Grid GridType="Uniform"><xi:include xpointer="{include}"/><Time Value="{t}"/><Attribute Name="{name}" Center="{centre}">'
                     f'{item(f"Function/{name}/{t}", values[:, None] + (t if name == "ramp" else 0))}</Attribute></Grid>' for t in (1, 3))
            text += f'<Grid Name="{name}" GridType="Collection" CollectionType="Temporal">{"".join(steps)}</Grid>'
        write("functions.xdmf", text)
        expect("functions.xdmf", like, times=[1, 3])
        at = points(grid).reshape(4, 3, 4, 3)
        ramp = f'<Attribute Name="ramp">{item("ramp", at @ WEIGHTS)}</Attribute>'
        for kind, geometry, items in (
                ("3DCoRectMesh", "ORIGIN_DXDYDZ", item("origin", at[0, 0, 0, ::-1]) + item("steps", np.array([0.25, 1, 0.5]))),
                ("3DRectMesh", "VXVYVZ", item("x", at[0, 0, :, 0]) + item("y", at[0, :, 0, 1]) + item("z", at[:, 0, 0, 2])),
                ("3DSMesh", "X_Y_Z", "".join(item(f"p{axis}", at[..., axis]) for axis in range(3)))):
            write(kind + ".xmf", f'<Grid><Topology Type="{kind}" Dimensions="4 3 4"/><Geometry Type="{geometry}">{items}</Geometry>{ramp}</Grid>')
            expect(kind + ".xmf", grid if kind == "3DSMesh" else None, nodes=48)


def main() -> None:
    target = Path(__file__).resolve().with_suffix(".zip")
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(target, "w") as archive:
        os.chdir(folder)
        for write in (encodings, every_type, polyhedra, surfaces, grids, in_pieces, series, by_meshio, by_hand):
            write()
        legacy("tetrahedra", tetrahedra(), tetrahedra())
        Path("expected.json").write_text(json.dumps(expected))
        for path in sorted(p for p in Path().rglob("*") if p.is_file()):
            archive.writestr(zipfile.ZipInfo(str(path)), path.read_bytes(), zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    main()
