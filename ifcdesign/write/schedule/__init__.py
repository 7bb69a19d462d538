"""The bar schedule: bending shapes, marks, the workbook and the file for a bending machine."""
