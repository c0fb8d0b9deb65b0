"""The studio's page in headless Chromium."""
import base64
import io

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

ARGUMENTS = [
    "--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
    "--window-size=1440,960",
    # Nothing but the studio may be reached, not even by the browser's own services.
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--disable-domain-reliability", "--no-first-run", "--no-pings", "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def start_chromium():
    options = webdriver.ChromeOptions()
    for argument in ARGUMENTS:
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)


class Page:
    """What a user does. Places on a canvas are in pixels from its middle."""

    def __init__(self, driver, address):
        self.driver = driver
        driver.get(address)

    def __getitem__(self, name):
        return self.driver.find_element(By.ID, name)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def until(self, condition):
        return WebDriverWait(self.driver, 60, 0.03).until(lambda _: condition())

    def says(self, name, words):
        self.until(lambda: words in self[name].text)

    def value(self, name):
        return self[name].get_property("value")

    def rest(self):
        self.until(lambda: self["view"].get_attribute("data-grade") == "sharp")

    def actions(self):
        return ActionChains(self.driver, duration=0)

    def point(self, element, x, y):
        return self.actions().move_to_element_with_offset(element, x, y)

    def drag(self, element, start, *moves):
        chain = self.point(element, *start).click_and_hold()
        for move in moves:
            chain.move_by_offset(*move)
        chain.release().perform()

    def wheel(self, element, x, y, pixels):
        origin = ScrollOrigin.from_element(element, x, y)
        self.actions().scroll_from_origin(origin, 0, pixels).perform()

    def scrub(self, share):
        width = self["scrubber"].rect["width"]
        self.drag(self["scrubber"], (0, 30), (round((share - 0.5) * width), 0))

    def type(self, name, text):
        self[name].send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)

    def save(self):
        self.says("file-state", "Unsaved")
        self["save"].click()
        self.says("file-state", "Saved")

    def picture(self):
        self.rest()
        return self.pixels()

    def pixels(self):
        script = "return document.getElementById('view').toDataURL().split(',')[1]"
        png = base64.b64decode(self.driver.execute_script(script))
        return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)
