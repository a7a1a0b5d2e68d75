"""VTK on a file of tetrahedra. It is asked for no more than positions and triangles."""

import numpy as np
from serve import Work, serve
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkFiltersCore import vtkContour3DLinearGrid
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
from vtkmodules.vtkIOPLY import vtkPLYWriter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter


def write_gyroid(path: str, side: int) -> Work:
    def work() -> object:
        z, y, x = np.meshgrid(*[np.linspace(0, 4 * np.pi, side)] * 3, indexing="ij")
        values = numpy_to_vtk((np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x)).astype("f4").ravel(), deep=True)
        values.SetName("v")
        image = vtkImageData()
        image.SetDimensions(side, side, side)
        image.GetPointData().SetScalars(values)
        tetrahedra = vtkDataSetTriangleFilter()
        tetrahedra.SetInputData(image)
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputConnection(tetrahedra.GetOutputPort())
        writer.SetFileName(path)
        return writer.Write()

    return work


def vtu_to_ply(path: str, level: float) -> Work:
    def work() -> object:
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(path)
        extractor = vtkContour3DLinearGrid()
        extractor.SetInputConnection(reader.GetOutputPort())
        extractor.SetValue(0, level)
        extractor.MergePointsOn()
        extractor.InterpolateAttributesOff()
        extractor.ComputeNormalsOff()
        writer = vtkPLYWriter()
        writer.SetInputConnection(extractor.GetOutputPort())
        writer.SetFileName("vtk.ply")
        writer.SetFileTypeToBinary()
        writer.Write()
        assert extractor.GetOutput().GetNumberOfCells() > 0
        return writer

    return work


if __name__ == "__main__":
    serve(write_gyroid, vtu_to_ply)
