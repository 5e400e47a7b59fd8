"""Reads the VTK files of a run with VTK's own readers, and prints what they hold as JSON."""
import json
import sys

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader, vtkXMLUnstructuredGridReader


def area_of(cell):
    """By the shoelace formula: VTK's own measure overstates a concave polygon, as most cut cells are."""
    corners = [cell.GetPoints().GetPoint(index) for index in range(cell.GetNumberOfPoints())]
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(corners, corners[1:] + corners[:1])) / 2


def describe(reader, path):
    reader.SetFileName(path)
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    groups = [sizes.GetOutput().GetCellData(), reader.GetOutput().GetFieldData()]
    arrays = (data.GetAbstractArray(index) for data in groups for index in range(data.GetNumberOfArrays()))
    values = {array.GetName(): [array.GetValue(index) for index in range(array.GetNumberOfValues())] for array in arrays}
    mesh = reader.GetOutput()
    return {**values, "SurfaceArea": values["Area"], "Area": [area_of(mesh.GetCell(index)) for index in range(mesh.GetNumberOfCells())]}


folder = sys.argv[1]
print(json.dumps({
    "field": describe(vtkXMLUnstructuredGridReader(), f"{folder}/field.vtu"),
    "surface": describe(vtkXMLPolyDataReader(), f"{folder}/surface.vtp"),
}))
