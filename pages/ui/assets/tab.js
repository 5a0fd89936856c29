// What a browser tab does after each run (pages/ui/workspace.py). Streamlit's sanitiser allows no "less than" sign here.
(cookie, query) => {
  document.cookie = cookie;
  history.replaceState(history.state, "", query);  // st.query_params would add a step to the history for every entry
  if (window.funkplanerTab) return;
  document.documentElement.lang = "de";

  // After a long break the server has a new session, which would not know the field of the first entry. So it runs first.
  const app = document.querySelector("[data-testid=stApp]");
  new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") setTimeout(() => document.querySelector(".st-key-address button")?.click());
  }).observe(app, { attributeFilter: ["data-test-connection-state"] });

  // Enter in a search field takes its sole hit, which may still be on its way (pages/ui/inputs/search.py).
  addEventListener("keydown", ({ key, target }) => {
    if (key !== "Enter" || target.type !== "search") return;
    const text = target.value.trim(), field = target.closest("[data-testid=stVerticalBlock]");
    const take = tries => {
      const hit = field.querySelector("[data-sole-hit-for]");
      if (target.value.trim() !== text) return;
      if (hit?.dataset.soleHitFor === text) hit.closest("[class*=st-key-hit-]").querySelector("button").click();
      else if (tries) setTimeout(take, 100, tries - 1);
    };
    take(50);
  }, true);

  // The server makes a file after the click (pages/ui/downloads.py). An element that is drawn anew runs its script again.
  const saved = new Set();
  function save(href, once) {
    if (!saved.has(once)) Object.assign(document.createElement("a"), { href, download: "" }).click();
    saved.add(once);
  }

  // Resolves once the page shows what is typed, also without Enter.
  const runNumber = () => document.querySelector(".st-key-run_number input")?.value;
  async function settled() {
    const run = runNumber();
    document.activeElement?.blur();
    document.querySelector(".st-key-address button").click();
    do await new Promise(resolve => setTimeout(resolve, 150));
    while (runNumber() === run || app.dataset.testScriptState !== "notRunning");
  }

  // An entry without Enter is sent just after a click on another page's link, and would call the old page back.
  let typedInRun = null;
  addEventListener("input", () => typedInRun = runNumber(), true);
  addEventListener("click", async event => {
    const link = event.target.closest?.("[data-testid=stPageLink] a");
    if (!link || !event.isTrusted || event.ctrlKey || event.metaKey || typedInRun !== runNumber()) return;
    event.stopPropagation();
    event.preventDefault();
    await settled();
    [...document.querySelectorAll("[data-testid=stPageLink] a")].find(({ href }) => href === link.href)?.click();
  }, true);

  // "Noch zu tun" leads to a field, which may still be on its way (pages/ui/members.py).
  const focused = new Set();
  function focus(key, once, tries = 30) {
    if (focused.has(once)) return;
    const field = document.querySelector(`.st-key-${key} :is(input, textarea)`);
    if (!field) return tries && setTimeout(focus, 100, key, once, tries - 1);
    focused.add(once);
    setTimeout(() => (field.scrollIntoView({ block: "center" }), field.focus()), 550);  // once its fold has opened
  }
  window.funkplanerTab = { save, settled, focus };

  // A second click on the spot of a button, quick or before the page has answered, would hit what takes its place.
  let first = null;
  function dropSecondClick(event) {
    if (!event.isTrusted) return;
    const { type, target, clientX: x, clientY: y, timeStamp: time } = event;
    const button = target.closest?.(".stButton button");
    const same = first && (event.detail ? 6 > Math.hypot(x - first.x, y - first.y) : button === first.button);
    if (same && (event.detail > 1 || first.time + (runNumber() === first.run ? 3000 : 350) > time)) {
      event.stopPropagation();
      event.preventDefault();
    } else if (type === "click") {
      const stepwise = button?.closest(".st-key-undo, .st-key-redo, .st-key-drop-corner");
      first = button && !stepwise ? { button, x, y, time, run: runNumber() } : null;
    }
  }
  for (const type of ["mousedown", "click"]) addEventListener(type, dropSecondClick, true);

  // On a tablet the answer comes first, and the inputs open over it.
  if (matchMedia("(max-width: 1000px)").matches) {
    const fold = () => document.querySelector("[data-testid=stSidebar][data-collapsed=false] [data-testid=stSidebarCollapseButton] button")?.click();
    const folding = new MutationObserver(fold);
    folding.observe(app, { childList: true, subtree: true, attributeFilter: ["data-collapsed"] });
    addEventListener("click", ({ target }) => target.closest("[data-testid=stExpandSidebarButton]") && folding.disconnect(), true);
    fold();
  }
}
