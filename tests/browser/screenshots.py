"""Takes the pictures in docs/images: `make screenshots`."""

from playwright.sync_api import sync_playwright

from tests.browser.driver import Dashboard, launch, new_profile
from tests.cases import ROOT
from tests.command import Server


def main():
    with sync_playwright() as playwright, Server() as server:
        user = Dashboard(new_profile(launch(playwright)), server.url)

        def save(name):
            user.settle(every_chart=True)
            user.page.mouse.move(0, 0)
            user.page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

        save("plan")
        user.click("My own place")
        answers = ("Example town", "250,000", "1 March 2021", "180", "230", "30", "90", "14", "16")
        for box, text in zip(user.page.get_by_role("dialog").get_by_role("textbox").all(), answers, strict=True):
            box.fill(text)
        user.settle()
        save("own-place")
        user.click("Cancel")
        user.click("Decide")
        user.click("How late?")
        save("decide")
        user.choose("Examples", "the three scenarios")
        user.click("Close")
        save("compare")
        for step in ("Data", "Try a simulated example", "Fit the model"):
            user.click(step)
        user.page.wait_for_selector("#fit-headline")
        user.page.wait_for_timeout(500)
        user.settle()
        save("fit")


if __name__ == "__main__":
    main()
