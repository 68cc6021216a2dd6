"""H.264 in MP4, through PyAV, in the form that browsers and phones play."""

from fractions import Fraction
from pathlib import Path

import numpy as np

from softgl._runner.animations.reel import Reel

_QUALITY = {"crf": "18"}
_SLOWEST, _FASTEST = Fraction(1, 1000), Fraction(1000)
_BT601 = 6  # FFmpeg's number for the matrix that it converts with. Untagged, a player guesses from the size.


def write(reel: Reel, path: Path) -> None:
    import av

    rate = min(max(Fraction(reel.fps).limit_denominator(1001), _SLOWEST), _FASTEST)
    # Colour is kept for blocks of two by two, so an odd size gets its last row or column twice.
    padding = (0, reel.size[1] % 2), (0, reel.size[0] % 2), (0, 0)
    try:
        with av.open(str(path), "w", format="mp4", options={"movflags": "+faststart"}) as video:
            stream = video.add_stream("h264", rate=rate, options=_QUALITY)
            codec = stream.codec_context
            codec.width, codec.height = (length + length % 2 for length in reel.size)
            codec.pix_fmt, codec.colorspace = "yuv420p", _BT601
            for index in range(len(reel)):
                frame = av.VideoFrame.from_ndarray(np.pad(np.asarray(reel[index]), padding, "edge"), format="rgb24")
                video.mux(stream.encode(frame))
            video.mux(stream.encode())
    except av.FFmpegError as error:
        raise OSError(str(error)) from error
