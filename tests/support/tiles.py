"""A loopback server with tiles laid out like the Copernicus bucket."""

import select
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.terrains import geotiff, heights, lat_lon_transform


def tile_path(south, west):
    corner = f"{'N' if south >= 0 else 'S'}{abs(south):02d}_00_{'E' if west >= 0 else 'W'}{abs(west):03d}_00"
    return f"/Copernicus_DSM_COG_30_{corner}_DEM/Copernicus_DSM_COG_30_{corner}_DEM.tif"


def tile(function, south, west):
    """Samples on whole degrees, without the south and east edge; fewer columns from 50° on."""
    cols = 1200 if south < 50 else 800
    transform = lat_lon_transform(south + 1, west, 1 / 1200, 1 / cols)
    return geotiff(heights(function, transform, 1200, cols), transform, tiled=True, compress="deflate", zlevel=1)


class TileServer:
    """`files` maps a path to bytes or to an error status; paths in `cut` break off halfway.

    `hiccups` come first, one a request: a status, "cut" or "drop". With an SSL context the server speaks HTTPS.
    """

    def __init__(self, context=None):
        self.files, self.cut, self.requests, self.hiccups = {}, set(), [], []
        outer = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                outer.requests.append(self.path)
                hiccup = outer.hiccups.pop(0) if outer.hiccups else None
                if hiccup == "drop":
                    return
                content = hiccup if isinstance(hiccup, int) else outer.files.get(self.path, 404)
                if isinstance(content, int):
                    self.send_error(content)
                    return
                self.send_response(200)
                self.send_header("Content-Length", str(len(content)))
                self.end_headers()
                self.wfile.write(content[: len(content) // 2] if self.path in outer.cut or hiccup else content)

            def log_message(self, *args):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if context:
            self._server.socket = context.wrap_socket(self._server.socket, server_side=True)
        self.url = f"http{'s' if context else ''}://127.0.0.1:{self._server.server_port}"

    def add(self, function, south, west):
        self.files[tile_path(south, west)] = tile(function, south, west)

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *args):
        self._server.shutdown()
        self._server.server_close()


class Proxy(TileServer):
    """Tunnels to loopback ports, or answers with the status in `refusal`."""

    def __init__(self):
        self.requests, self.refusal = [], None
        outer = self

        class Handler(BaseHTTPRequestHandler):
            def do_CONNECT(self):
                outer.requests.append(self.path)
                if outer.refusal:
                    self.send_error(outer.refusal)
                    return
                with socket.create_connection(("127.0.0.1", int(self.path.rpartition(":")[2]))) as far:
                    self.send_response(200)
                    self.end_headers()
                    other = {far: self.connection, self.connection: far}
                    while (ready := select.select(other, [], [], 5)[0]) and (data := ready[0].recv(65536)):
                        other[ready[0]].sendall(data)

            def log_message(self, *args):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"
