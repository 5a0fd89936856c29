// What a browser tab does after each run (pages/ui/workspace.py). Streamlit's sanitiser allows no "less than" sign here.
(cookie, query) => {
  document.cookie = cookie;
  history.replaceState(history.state, "", query);  // st.query_params would add a step to the history for every entry
  if (window.funkplanerTab) return;
  window.funkplanerTab = true;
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

  // On a tablet the answer comes first, and the inputs open over it.
  if (matchMedia("(max-width: 1000px)").matches) {
    const fold = () => document.querySelector("[data-testid=stSidebar][data-collapsed=false] [data-testid=stSidebarCollapseButton] button")?.click();
    const folding = new MutationObserver(fold);
    folding.observe(app, { childList: true, subtree: true, attributeFilter: ["data-collapsed"] });
    addEventListener("click", ({ target }) => target.closest("[data-testid=stExpandSidebarButton]") && folding.disconnect(), true);
    fold();
  }
}
