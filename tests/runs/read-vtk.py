"""Reads the VTK files of a run with VTK's own readers, and prints what they hold as JSON."""
import json
import sys

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader, vtkXMLUnstructuredGridReader


def describe(reader, path):
    reader.SetFileName(path)
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    groups = [sizes.GetOutput().GetCellData(), reader.GetOutput().GetFieldData()]
    arrays = (data.GetAbstractArray(index) for data in groups for index in range(data.GetNumberOfArrays()))
    return {array.GetName(): [array.GetValue(index) for index in range(array.GetNumberOfValues())] for array in arrays}


folder = sys.argv[1]
print(json.dumps({
    "field": describe(vtkXMLUnstructuredGridReader(), f"{folder}/field.vtu"),
    "surface": describe(vtkXMLPolyDataReader(), f"{folder}/surface.vtp"),
}))
