"""Writes two tets, of volume 2 together, in each binary form of VTK's formats."""
import base64
import struct
import zlib

POINTS = [0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, -3]
CONNECTIVITY = [0, 1, 2, 3, 0, 2, 1, 4]
CODES = {"Float32": "f", "Float64": "d", "Int32": "i", "Int64": "q", "UInt8": "B", "UInt32": "I", "UInt64": "Q"}
BLOCK = 32  # bytes; so small that arrays span several blocks


def pack(order, kind, values):
    return struct.pack(f"{order}{len(values)}{CODES[kind]}", *values)


def legacy(version):
    def values(kind, numbers):
        return pack(">", kind, numbers) + b"\n"

    if version < 5:
        cells = b"CELLS 2 10\n" + values("Int32", [4, *CONNECTIVITY[:4], 4, *CONNECTIVITY[4:]])
    else:
        cells = (b"CELLS 3 8\nOFFSETS vtktypeint64\n" + values("Int64", [0, 4, 8]) +
                 b"CONNECTIVITY vtktypeint32\n" + values("Int32", CONNECTIVITY))
    return (f"# vtk DataFile Version {version}\nASCII\nBINARY\nDATASET UNSTRUCTURED_GRID\n".encode() +
            b"FIELD FieldData 1\nnote 1 1 string\n\xc3a\nb\nPOINTS 5 float\n" + values("Float32", POINTS) +
            b"METADATA\nINFORMATION 0\n\n" + cells + b"CELL_TYPES 2\n" + values("Int32", [10, 10]) +
            b"CELL_DATA 2\nSCALARS material int 1\nLOOKUP_TABLE default\n" + values("Int32", [7, 8]))


def vtu(storage, order="<", header="UInt32", compressed=False):
    """`storage` is "inline", or how appended data is encoded: "raw" or "base64"."""
    appended = b""

    def encode(data):
        if not compressed:
            parts = [pack(order, header, [len(data)]) + data]
        else:
            blocks = [zlib.compress(data[i:i + BLOCK]) for i in range(0, len(data), BLOCK)]
            parts = [pack(order, header, [len(blocks), BLOCK, len(data) % BLOCK, *map(len, blocks)]), b"".join(blocks)]
        return b"".join(parts if storage == "raw" else map(base64.b64encode, parts))

    def array(kind, name, numbers, extra=""):
        nonlocal appended
        data = encode(pack(order, kind, numbers))
        start = f'<DataArray type="{kind}" Name="{name}"{extra}'
        if storage == "inline":
            return f'{start} format="binary">\n{data.decode()}\n</DataArray>\n'
        appended += data
        return f'{start} format="appended" offset="{len(appended) - len(data)}"/>\n'

    text = (f'<VTKFile type="UnstructuredGrid" version="1.0" header_type="{header}" '
            f'byte_order="{"Little" if order == "<" else "Big"}Endian"' +
            (' compressor="vtkZLibDataCompressor"' if compressed else "") +
            '>\n<UnstructuredGrid>\n<Piece NumberOfPoints="5" NumberOfCells="2">\n<CellData>\n' +
            array("Int32", "material", [7, 8]) + "</CellData>\n<Points>\n" +
            array("Float64", "Points", POINTS, ' NumberOfComponents="3"') + "</Points>\n<Cells>\n" +
            array("Int64", "connectivity", CONNECTIVITY) + array("Int32", "offsets", [4, 8]) +
            array("UInt8", "types", [10, 10]) + "</Cells>\n</Piece>\n</UnstructuredGrid>\n").encode()
    if storage != "inline":
        text += f'<AppendedData encoding="{storage}">\n_'.encode() + appended + b"\n</AppendedData>\n"
    return text + b"</VTKFile>\n"
