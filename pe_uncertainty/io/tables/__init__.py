"""From text, workbooks and arrays on disk to columns with roles and a clock."""
