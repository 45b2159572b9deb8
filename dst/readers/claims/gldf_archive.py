"""Opening a GLDF file, a zip that holds `product.xml`, within bounds that no real one comes near."""

import io
import zipfile
import zlib
from typing import Any

from dst.errors import InputError
from dst.readers.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES

MAX_XML_BYTES = 20 * 2**20
MAX_XML_TAGS = 1_000_000
MAX_MEMBERS = 10_000
#: What zipfile raises for a damaged, encrypted or oddly packed archive.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError, OverflowError)
_EXPORT_AGAIN = "Ask the maker to export it again."


def open_archive(data: bytes, name: str) -> tuple[zipfile.ZipFile, zipfile.ZipInfo]:
    """The zip, and its `product.xml`."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. Ask for it without pictures."
        )
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except DAMAGE:
        raise InputError(
            f"{name} is not a GLDF file, or is damaged: it does not open as a zip. {_EXPORT_AGAIN}"
        ) from None
    members = archive.infolist()
    if len(members) > MAX_MEMBERS or sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB or {MAX_MEMBERS:,} files. "
            "Ask for a file with this product alone."
        )
    # Only deflate unpacks in bounded steps; the other methods could ask for gigabytes at once.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(f"{name} is packed in a way that GLDF files are not. {_EXPORT_AGAIN}")
    products = [
        member for member in members if member.filename.replace("\\", "/").lower().split("/")[-1] == "product.xml"
    ]
    if not products:
        raise InputError(
            f"{name} is a zip or an Office file with no product.xml, so it is not a GLDF file. "
            "Unpack it, or save it as a PDF, and give the data sheets one by one."
        )
    return archive, min(products, key=lambda member: len(member.filename))


def unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    """One member, and never more of it than the zip declares."""
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except DAMAGE:
        raise InputError(
            f"{name} is damaged or has a password: {member.filename[:60]} cannot be unpacked. {_EXPORT_AGAIN}"
        ) from None


def product_xml(data: bytes, name: str) -> bytes:
    """The bytes of `product.xml`."""
    archive, member = open_archive(data, name)
    _check_size(member.file_size, 0, name)
    return unpacked(archive, member, name)


def parse(xml: bytes, name: str) -> Any:
    """The root element. Entities are never expanded and nothing is fetched: a file that declares any is refused."""
    from lxml import etree

    _check_size(len(xml), xml.count(b"<"), name)
    entities = InputError(f"{name} declares a DOCTYPE or XML entities, which a GLDF file never needs. {_EXPORT_AGAIN}")
    if b"<!DOCTYPE" in xml.replace(b"\0", b""):
        raise entities
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, strip_cdata=False)
    try:
        root = etree.fromstring(xml, parser)
    except (etree.LxmlError, ValueError) as error:
        line = getattr(error, "lineno", None) or 1
        raise InputError(f"{name} is damaged: product.xml breaks off at line {line}. {_EXPORT_AGAIN}") from None
    if root.getroottree().docinfo.doctype:
        raise entities
    if root.find("{*}ProductDefinitions") is None:
        raise InputError(
            f"{name} is not a GLDF file: it has no ProductDefinitions. Give a GLDF, ULC, PDF or text file."
        )
    return root


def _check_size(size: int, tags: int, name: str) -> None:
    if size > MAX_XML_BYTES or tags > MAX_XML_TAGS:
        raise InputError(
            f"The product.xml of {name} is past the limit of {MAX_XML_BYTES // 2**20} MB or {MAX_XML_TAGS:,} tags. "
            "Ask for a file with this product alone."
        )
