from playwright.sync_api import expect


def test_hits_appear_while_typing_and_a_click_redraws_the_page(server, visit):
    tab = visit(f"{server}/wirksame_hoehe")
    before = tab.ready()
    tab.click("Mehr")
    tab.upload("Eigene Standortliste", "masten.csv", "Name;Breite;Länge\nMast Süd;47,4;-20,1".encode())
    tab.sees("masten.csv: 1 Standort.")
    tab.page.keyboard.press("Escape")
    tab.field("height-tx-search").press_sequentially("mast sued")
    tab.click("Treffer 1 übernehmen")
    expect(tab.field("height-tx-name")).to_have_value("Mast Süd")
    expect(tab.field("height-tx-search")).to_have_value("")
    expect(tab.figures).not_to_have_text(before)
    tab.field("height-tx-search").press_sequentially("47,45; -20,05\n")  # Enter, before the hit has arrived
    expect(tab.field("height-tx-lat")).to_have_value("47,45")
