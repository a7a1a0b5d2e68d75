"""VTK on tetrahedra in memory. It is asked for nothing but merged points and triangles."""

import numpy as np
from serve import Work, keep_freed_memory, serve
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_TETRA, vtkCellArray, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkContour3DLinearGrid
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter


def tetrahedra() -> vtkUnstructuredGrid:
    keep_freed_memory()
    points = vtkPoints()
    points.SetData(numpy_to_vtk(np.fromfile("positions.raw").astype("f4").reshape(-1, 3), deep=True))
    corners = np.fromfile("corners.raw", "i4").astype("i8")
    cells = vtkCellArray()
    cells.SetData(numpy_to_vtkIdTypeArray(np.arange(0, len(corners) + 1, 4), deep=True), numpy_to_vtkIdTypeArray(corners, deep=True))
    mesh = vtkUnstructuredGrid()
    mesh.SetPoints(points)
    mesh.SetCells(VTK_TETRA, cells)
    samples = numpy_to_vtk(np.fromfile("samples.raw", "f4"), deep=True)
    samples.SetName("v")
    mesh.GetPointData().SetScalars(samples)
    return mesh


def contour(level: float, triangles: int) -> Work:
    mesh = tetrahedra()

    def work() -> object:
        extractor = vtkContour3DLinearGrid()
        extractor.SetInputData(mesh)
        extractor.SetValue(0, level)
        extractor.MergePointsOn()
        extractor.ComputeNormalsOff()
        extractor.InterpolateAttributesOff()
        extractor.Update()
        found = extractor.GetOutput().GetNumberOfCells()
        assert found == triangles, f"VTK has {found} triangles, and avid {triangles}"
        return extractor

    return work


def outside() -> Work:
    mesh = tetrahedra()

    def work() -> object:
        extractor = vtkGeometryFilter()
        extractor.SetInputData(mesh)
        extractor.Update()
        assert extractor.GetOutput().GetNumberOfCells() == 6 * 2 * 99 * 99
        return extractor

    return work


if __name__ == "__main__":
    serve(contour, outside)
