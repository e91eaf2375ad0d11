"""Downloads from three throttled mirrors on loopback, and a catalogue of many products."""
import hashlib
import io
import json
import os
import random
import threading
import time
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from bench import HOME, LANDLOOM, run

RATES = {"fast": 12e6, "middle": 6e6, "slow": 2e6}
PRODUCTS, PRODUCT_BYTES, CHUNK = 240, 5_000_000, 1 << 16


def name(number):
    stamp = time.strftime("%Y%m%dT%H%M%S", time.gmtime(1.6e9 + 3600 * number))
    return f"S2B_MSIL2A_{stamp}_N0510_R022_T33UUU_{stamp}"


def serve(rate, content):
    """Starts an OData hub whose connections share one rate. Time that it stands idle is lost."""
    lock, free = threading.Lock(), [0.0]
    checksum = [{"Algorithm": "MD5", "Value": hashlib.md5(content).hexdigest()}]
    listing = json.dumps({"value": [{"Id": str(number), "Name": name(number), "ContentLength": len(content),
                                     "Checksum": checksum} for number in range(PRODUCTS)]}).encode()

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_GET(self):
            body = content if self.path.endswith("$value") else listing if "?" in self.path else b"{}"
            self.send_response(200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            for start in range(0, len(body), CHUNK):
                chunk = body[start:start + CHUNK]
                with lock:
                    free[0] = due = max(free[0], time.monotonic()) + len(chunk) / rate
                time.sleep(max(0, due - time.monotonic()))
                self.wfile.write(chunk)

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return server


def run_download(bench):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as product:
        product.writestr("a.SAFE/MTD_MSIL2A.xml", "<a/>")
        product.writestr("a.SAFE/B02.jp2", random.Random(1).randbytes(PRODUCT_BYTES))
    content = buffer.getvalue()
    servers = {mirror: serve(rate, content) for mirror, rate in RATES.items()}
    folder = bench.fresh("download")
    folder.mkdir()
    (folder / "my.conf").write_text("".join(
        f'mirrors.{mirror}.url = "http://127.0.0.1:{server.server_port}"\n' for mirror, server in servers.items()))
    run(LANDLOOM, "search", "--tiles", "33UUU", "--config", "my.conf", cwd=folder)
    seconds = bench.once(f"get, {PRODUCTS} products from three mirrors", LANDLOOM, "get", "--config", "my.conf", cwd=folder).seconds
    for server in servers.values():
        server.shutdown()
    bench.ratio("share of the summed bandwidth", PRODUCTS * len(content) / seconds / sum(RATES.values()), at_least=0.9)
    bench.check("every byte", [file.read_bytes() == content for file in folder.glob("downloads/*.zip")] == [True] * PRODUCTS)
    bench.fresh("download")


def run_catalog(bench):
    source = next((HOME.parent / "shared/data/ireland").glob("*.SAFE/MTD_MSIL2A.xml"))

    def make(count):
        def products(folder):
            for number in range(count):
                (folder / f"{name(number)}.SAFE").mkdir(parents=True)
                os.symlink(source, folder / f"{name(number)}.SAFE" / source.name)
        return bench.kept(f"metadata-{count}", products)

    few, many = (bench.once(f"catalog, {count:,} products", LANDLOOM, "catalog", "--input", make(count),
                            "--out", bench.fresh("catalog.parquet")) for count in (1200, 12_000))
    bench.ratio("time for ten times the products", many.seconds / few.seconds, at_most=11)
    bench.check("all are listed", "12,000" in many.out)
