from playwright.sync_api import expect


def test_the_remedy_turns_the_verdict_with_the_whole_map_in_view(visit, server):
    tab = visit(f"{server}/rundfunk")
    tab.ready()
    verdict, remedy = (
        tab.page.locator(".fp-figures + .fp-notice"),
        tab.page.get_by_role("button", name="Senderleistung für"),
    )
    expect(remedy).to_have_count(0)
    tab.type("broadcast-transmitters-0-power_w", "1")
    expect(verdict).to_contain_text("ist Musterbach nicht versorgt")
    needed = tab.figures.nth(2).inner_text()
    expect(remedy.first).to_contain_text("90 % des Ortes")
    box = tab.page.locator("iframe").bounding_box()
    assert box["height"] >= 480 and box["y"] + box["height"] <= 768
    expect(remedy.first).to_be_in_viewport(ratio=1)
    remedy.first.click()
    expect(verdict).to_contain_text("ist Musterbach versorgt")
    expect(remedy).to_have_count(0)
    expect(tab.figures.nth(2)).to_have_text(needed)
