"""Runs to report on, and a headless browser to open the reports in."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import chemclust

DATA = Path(__file__).parents[2] / "data"


@pytest.fixture(scope="session")
def series():
    """Three series of 6, 4 and 3 molecules, and two loners, with a potency and a note for each."""
    smiles = [
        *(f"COc1cc2ncnc(Nc3cccc({r})c3)c2cc1OC" for r in ("F", "Cl", "Br", "I", "C", "O")),
        *(f"O=C(NCCN1CCN(c2ccccn2)CC1)C1CCC({r})CC1" for r in ("F", "Cl", "C", "O")),
        *("C" * n + "(=O)O" for n in (10, 11, 12)),
        "c1ccsc1",
        "FC(F)(F)S(N)(=O)=O",
    ]
    potency = [5, 6, 7, 8, 9, None, 9, 9.5, 10, 10.5, 1, 2, 3, None, 4]
    ids = [f"{prefix}-{n}" for prefix, size in zip("QPAZ", (6, 4, 3, 2), strict=True) for n in range(size)]
    return pd.DataFrame({"id": ids, "smiles": smiles, "pKi": potency, "note": "made up"})


@pytest.fixture(scope="session")
def result(series):
    return chemclust.cluster(series, radius=0.4)


@pytest.fixture(scope="session")
def hostile(series):
    """The same molecules, with text that would break out of HTML, SVG, JSON or a script."""
    texts = [
        "</script><script>window.broken=1</script>",
        '"><img src=x onerror="window.broken=1">',
        "'><b id='broken'>",
        "<!--<script>",
        "__proto__",
        "</text></svg></template><b id=broken>",
        "]]>&amp;{{ 7*7 }}\\u003c\u2028$x$ é",
    ]
    frame = series.assign(id=[*texts, *series["id"][len(texts) :]])
    frame.loc[0, "smiles"] += " |$</text><b id=broken>$|"
    frame[texts[0]], frame[texts[1]], frame["__proto__"] = range(15), range(15), range(15)
    return texts, chemclust.cluster(frame, radius=0.4)


@pytest.fixture(scope="session")
def nci():
    """The first 600 molecules of the NCI sample."""
    lines = (DATA / "nci.smi").read_text().splitlines()[:600]
    return pd.DataFrame([line.split() for line in lines], columns=["smiles", "id"])


@pytest.fixture(scope="session")
def chromium():
    webdriver = pytest.importorskip("selenium.webdriver")
    binary = shutil.which("chromium") or shutil.which("chromium-browser")
    driver_path = shutil.which("chromedriver")
    if not binary or not driver_path:
        pytest.skip("the browser tests need chromium and chromedriver on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    # Containers run as root, which the sandbox refuses, and have little shared memory.
    for flag in ("headless=new", "no-sandbox", "disable-dev-shm-usage", "disable-background-networking"):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    # With the driver's path given, Selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(driver_path)) as driver:
        yield driver


class Page:
    """A report in the browser."""

    def __init__(self, driver):
        self.driver = driver

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def texts(self, selector):
        """The text of each match that is displayed."""
        return self.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter(each => each.checkVisibility()).map(each => each.textContent.trim())",
            selector,
        )

    def search(self, text):
        """Paste into the search box; typing would search once for each letter."""
        self.driver.execute_script(
            "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))",
            self.find("#search"),
            text,
        )


@pytest.fixture
def browse(chromium, tmp_path):
    """Opens a result's report. Afterwards the console must be empty, and nothing may have been fetched."""
    path = tmp_path / "report.html"

    def opened(result, width=1300):
        result.report(path)
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        chromium.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        chromium.get(path.as_uri())
        return Page(chromium)

    chromium.get("about:blank")
    for log in ("browser", "performance"):
        chromium.get_log(log)
    yield opened
    assert chromium.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in chromium.get_log("performance")]
    urls = {
        each["params"]["request"]["url"] for each in events if each["method"] == "Network.requestWillBeSent"
    }
    assert {url for url in urls if not url.startswith(("data:", "chrome:"))} == {path.as_uri()}
