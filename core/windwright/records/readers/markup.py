"""XML, read without entities or outside references."""

import re
from xml.etree.ElementTree import Element, ParseError

from windwright.records.readers.context import Context

_MAX_XML_BYTES = 2**28


def is_xml(text: bytes) -> bool:
    return bool(re.match(rb"\s*<[?!a-zA-Z]", text[:200]))


def parse_xml(text: bytes, context: Context) -> Element:
    """The root element. Tags lose their namespaces, which publishers use in many ways."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    if len(text) > _MAX_XML_BYTES:
        raise context.error(f"it holds over {_MAX_XML_BYTES >> 20} MiB of XML. Export it as CSV.")
    try:
        root: Element = fromstring(re.sub(r"^\s*<\?xml [^>]*>", "", text.decode()))
    except DefusedXmlException:
        raise context.error("it defines XML entities, which data files have no need of.") from None
    except ParseError as error:
        raise context.error(f"it is not well-formed XML ({error}). Fetch it again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
