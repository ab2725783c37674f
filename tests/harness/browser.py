"""Headless Chromium, driven as a user would: by labels, link texts and what can be read."""

import os
import shutil

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from harness.programs import wait_for

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--disable-dev-shm-usage", "--no-proxy-server"]
WIDE = (1440, 900)
TABLET = (920, 1200)
NARROW = (360, 740)


def on_path(name):
    path = shutil.which(name)
    assert path, f"{name} is not on PATH; make test installs it"
    return path


class Browser:
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = on_path("chromium")
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service(on_path("chromedriver")), options=options)
        self.script = self.driver.execute_script
        self.look()

    def look(self, size=WIDE, scheme="light"):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False})
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "features": [{"name": "prefers-color-scheme", "value": scheme}]})

    def open(self, daemon, view=""):
        """Returns once the view is filled in."""
        self.script("document.querySelector('main')?.removeAttribute('aria-busy')")
        url = f"{daemon.url}/#/{view}"
        if self.driver.current_url == url:
            self.driver.refresh()
        else:
            self.driver.get(url)
        self.wait("main[aria-busy=false]")

    def leave(self):
        self.driver.get("about:blank")

    def texts(self, selector):
        """What each match says, with plain spaces and minus signs."""
        found = self.script("return [...document.querySelectorAll(arguments[0])]"
                            ".map(element => element.innerText)", selector)
        return [" ".join(text.replace("−", "-").split()) for text in found]

    def wait(self, selector, text=""):
        """The text of the first match that holds `text`, once there is one."""
        return wait_for(lambda: [found for found in self.texts(selector) if text in found],
                        f"{selector} to say {text!r}")[0]

    def wait_until_gone(self, selector):
        wait_for(lambda: not self.texts(selector), f"{selector} to go")

    def find(self, xpath):
        return wait_for(lambda: self.driver.find_elements(By.XPATH, xpath), xpath)[0]

    def click(self, text):
        def clicked():
            try:
                self.find(f"//*[self::a or self::button][normalize-space()='{text}']").click()
            except StaleElementReferenceException:  # a burst came, and the list was redrawn
                return False
            return True
        wait_for(clicked, f"a click on {text}")

    def enter(self, label, value):
        control = self.find(f"//label[span='{label}']/*[2]")
        if control.tag_name == "select":
            Select(control).select_by_visible_text(value)
        else:
            control.clear()
            control.send_keys(value)

    def href(self, text):
        return wait_for(lambda: self.script(
            "return [...document.links].find(link => link.textContent === arguments[0])"
            "?.getAttribute('href')", text), f"a link called {text}")

    def plotted(self, label):
        """The points of each line in the plot with this label, as (x, y)."""
        canvas = self.find(f'//canvas[@aria-label="{label}"]')
        return self.script("return Chart.getChart(arguments[0]).data.datasets"
                           ".map(line => line.data.map(({x, y}) => [x, y]))", canvas)

    def overflows(self):
        return self.script("return [document.documentElement, ...document.querySelectorAll("
                           "'.scroll, .panel')].some(box => box.scrollWidth > box.clientWidth)")

    def complaints(self):
        """The console's errors and warnings since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["level"] in ("SEVERE", "WARNING")]
