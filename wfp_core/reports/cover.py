"""What the user puts on a report's title page."""

import base64
import io
from dataclasses import dataclass

from PIL import Image

from wfp_core.scenario.problems import refusal

LARGEST_LOGO = (900, 450)


@dataclass(frozen=True)
class Cover:
    """`logo` is a PNG from `as_logo`, or empty."""

    organisation: str = ""
    summary: str = ""
    logo: bytes = b""

    @property
    def paragraphs(self) -> list[str]:
        return [line.strip() for line in self.summary.splitlines() if line.strip()]

    @property
    def logo_address(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.logo).decode()}"


def as_logo(name: str, content: bytes) -> bytes:
    """Drawn afresh, so that only its pixels go into a report."""
    target = io.BytesIO()
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
            picture.thumbnail(LARGEST_LOGO)
            picture.convert("RGBA").save(target, "PNG")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise refusal(name, "The logo cannot be read.", "Save it as a PNG or JPEG file.") from error
    return target.getvalue()
