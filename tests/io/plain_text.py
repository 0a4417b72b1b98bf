"""Rows and fields of delimited text by regular expressions: the plain twin of `_core.Text`."""

import math
import re

_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_BRACED_NAME = re.compile(rb"\{[^\0- {}:]+\}")


class Text:
    """UTF-8 text with "\\n" line ends; the delimiter " " stands for any run of blanks."""

    def __init__(self, data, delimiter, quote):
        self.data = data
        self.spaced = delimiter == " "
        self.delimiter, self.quote = delimiter.encode(), quote.encode()
        q, d = self.quote, re.escape(self.delimiter)
        blank = rb"(?:[ \v\f%s]|\xc2\xa0|\xef\xbb\xbf)" % (b"" if delimiter == "\t" else b"\t")
        self.blanks = re.compile(blank + b"*")
        self.comment = re.compile(blank + rb"*[#%]")
        self.lone_hash = re.compile(rb"#(?:%s|\n|\Z)" % blank)
        inside = b"[^%s\n]" % q if self.spaced else b"[^%s]" % q
        self.quoted = re.compile(b"%s((?:%s|%s%s)*+)%s" % (q, inside, q, q, q))
        end = blank if self.spaced else blank + b"*(?:%s|\n|\\Z)" % d
        self.bare = re.compile(b"(?:(?!%s)[^\n])*" % end)

    def _end(self, pattern, at):
        return pattern.match(self.data, at).end()

    def _row(self, at):
        """The fields of the row at an offset, and the offset of the next row."""
        data = self.data
        fields = []
        more = not self.comment.match(data, at)
        while more:
            at = self._end(self.blanks, at)
            first = data[at : at + 1]
            if self.spaced and (
                first in (b"", b"\n")
                or self.lone_hash.match(data, at)
                or (len(fields) >= 2 and first in b"#{" and not _BRACED_NAME.match(data, at))
            ):
                break
            if first == self.quote:
                match = self.quoted.match(data, at)
                if not match or self._end(self.bare, match.end()) != match.end():
                    raise ValueError
                fields.append(match[1].replace(2 * self.quote, self.quote).decode())
                end = match.end()
            else:
                end = self._end(self.bare, at)
                fields.append(data[at:end].decode())
            at = self._end(self.blanks, end)
            if not self.spaced:
                more = data[at : at + 1] == self.delimiter
                at += more
        return fields, data.find(b"\n", at) + 1 or len(data)

    def rows(self, start):
        rows = []
        at, line = start, self.data.count(b"\n", 0, start) + 1
        while at < len(self.data):
            try:
                fields, end = self._row(at)
            except ValueError:
                raise ValueError(f"line {line}:") from None
            if any(fields):
                width = max(i for i, field in enumerate(fields) if field) + 1
                rows.append((at, line, width, len(fields)))
            at, line = end, line + self.data.count(b"\n", at, end)
        return rows

    def fields(self, offset):
        return self._row(offset)[0]

    def distinct(self, offsets, columns):
        seen = {}
        codes = [
            seen.setdefault(fields[column] if column < len(fields) else "", len(seen))
            for fields in map(self.fields, offsets)
            for column in columns
        ]
        return codes, list(seen)

    def numbers(self, offsets, column, decimal_comma):
        codes, texts = self.distinct(offsets, [column])
        swap = str.maketrans(",.−", ".,-") if decimal_comma else str.maketrans("−", "-")
        texts = [text.translate(swap).strip(" ") for text in texts]
        values = [float(text) if _NUMBER.fullmatch(text) else math.nan for text in texts]
        return [values[code] if math.isfinite(values[code]) else math.nan for code in codes]
