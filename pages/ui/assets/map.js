// Draws a scene (pages/ui/maps/scene.py) into a Leaflet layer group. All text is set as text, never as HTML.
window.funkplaner = (() => {
  let controls = [], view = null, pins = "", reliefs = new Map(), arrange = () => {}, fit = () => {}, pointed = false;
  let legendOpen = true;

  function element(className, text = "", parent = null) {
    const node = L.DomUtil.create("div", className, parent);
    node.textContent = text;
    return node;
  }

  function addControl(map, position, node) {
    const control = L.control({ position });
    control.onAdd = () => node;
    L.DomEvent.disableClickPropagation(node);
    controls.push(control.addTo(map));
  }

  function addButtons(map) {
    const bar = element("leaflet-bar"), container = map.getContainer();
    const fullScreen = () => document.fullscreenElement ? document.exitFullscreen() : container.requestFullscreen();
    const buttons = [["Auf den Fall einpassen", "M8 1v3M8 12v3M1 8h3M12 8h3M8 3.5a4.5 4.5 0 1 0 .01 0", () => fit()]];
    if (document.fullscreenEnabled) buttons.push(["Vollbild", "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4", fullScreen]);
    for (const [title, path, act] of buttons) {
      const button = Object.assign(L.DomUtil.create("a", "fp-button", bar), { href: "#", title, role: "button", ariaLabel: title });
      button.innerHTML = `<svg viewBox="0 0 16 16"><path d="${path}"/></svg>`;
      L.DomEvent.on(button, "click", event => { L.DomEvent.preventDefault(event); act(); });
    }
    L.DomEvent.disableClickPropagation(bar);
    Object.assign(L.control({ position: "topleft" }), { onAdd: () => bar }).addTo(map);
    // In full screen, or on a turned tablet, the old view would no longer hold the case.
    let width = container.clientWidth;
    new ResizeObserver(() => {
      if (Math.abs(container.clientWidth - width) > 40) fit();
      width = container.clientWidth;
    }).observe(container);
  }

  function prepare(map) {
    map.createPane("relief").style.zIndex = 150;  // below the street maps
    map.createPane("places").style.zIndex = 550;
    map.on("zoomstart", () => map.getPane("places").replaceChildren());
    L.control.zoom({ zoomInTitle: "Vergrößern", zoomOutTitle: "Verkleinern" }).addTo(map);
    addButtons(map);
    L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
    map.attributionControl.setPrefix(false);
    map.on("click", () => pointed = true);
    map.on("moveend", () => arrange());
    setTimeout(() => arrange(), 300);  // the style sheet may not have placed the controls yet
  }

  // The view is the user's. It only moves for a new scenario, or for a site that was put outside it, or for a typed
  // or searched one that leaves the case a speck.
  function frame(map, scene) {
    const [south, west, north, east] = scene.focus;
    const newPins = JSON.stringify(scene.markers.map(marker => marker.handle && marker.point));
    const lost = scene.markers.some(marker =>
      marker.handle && !pins.includes(JSON.stringify(marker.point)) && !map.getBounds().contains(marker.point));
    fit = () => {
      map.invalidateSize();
      const size = map.getSize(), edge = scene.padding;
      const beside = scene.legend.length ? Math.min(170, Math.max(0, size.x - size.y) + 30) : 0;  // room for the legend
      const below = scene.legend.length ? Math.min(170, Math.max(0, size.y - size.x + 30)) : 0;
      const padding = { paddingTopLeft: [Math.max(edge + beside, edge > 20 ? 64 : 0), edge], paddingBottomRight: [edge, edge + below] };
      const bounds = L.latLngBounds([south, west], [north, east]);
      for (const marker of scene.markers) if (marker.handle) bounds.extend(marker.point);
      map.fitBounds(bounds, { ...padding, animate: false, maxZoom: 15 });
    };
    const moved = newPins !== pins;
    const speck = moved && !pointed && map.getBoundsZoom([[south, west], [north, east]]) > map.getZoom() + 1.5;
    if (view !== scene.view || lost || speck) fit();
    if (moved) pointed = false;
    view = scene.view;
    pins = newPins;
  }

  // The server forgets a picture for a moment when a run is cut short.
  function reliefLayer(url, bounds, attribution) {
    const layer = L.imageOverlay(url, bounds, { pane: "relief", attribution });
    return layer.on("error", () => setTimeout(() => layer.getElement().isConnected && layer.setUrl(url), 2000));
  }

  // Pictures that are already there stay, which spares decoding and painting them again.
  function showRelief(map, scene) {
    const attribution = element("", scene.credit).innerHTML, before = reliefs;
    reliefs = new Map(scene.relief.map(([url, bounds], zIndex) => {
      const key = attribution + bounds + url;
      return [key, (before.get(key) ?? reliefLayer(url, bounds, attribution).addTo(map)).setZIndex(zIndex)];
    }));
    before.forEach((layer, key) => reliefs.has(key) || layer.remove());
  }

  // The antenna's horizontal pattern, with a line along its strongest direction.
  function addLobe(group, { point, lobe, colour }) {
    const at = (field, index) => {
      const angle = 2 * Math.PI * index / lobe.length, radius = 11 + 41 * field;
      return `${(radius * Math.sin(angle)).toFixed(1)},${(-radius * Math.cos(angle)).toFixed(1)}`;
    };
    const most = Math.max(...lobe), peak = lobe.indexOf(most);
    let before = 0, after = 0;
    while (lobe.at(peak - before - 1) === most) before++;
    while (lobe[(peak + after + 1) % lobe.length] === most) after++;
    const outline = `M${lobe.map(at).join(" ")}Z M0,0 ${at(most + .15, peak + (after - before) / 2)}`;
    const html = `<svg viewBox="-60 -60 120 120"><path d="${outline}" stroke="#fff" stroke-width="3.5" fill="none"/>
      <path d="${outline}" stroke="${colour}" stroke-width="1.5" fill="${colour}" fill-opacity=".2"/></svg>`;
    const icon = L.divIcon({ html, className: "fp-lobe", iconSize: [120, 120] });
    L.marker(point, { icon, interactive: false, keyboard: false, pane: "shadowPane" }).addTo(group);  // below the places' names
  }

  function addMarker(map, group, marker, index) {
    if (marker.lobe.length) addLobe(group, marker);
    const pin = element("fp-pin", marker.symbol);
    pin.style.background = marker.colour;
    const icon = L.divIcon({ html: pin, className: `fp-marker fp-handle-${marker.handle}`, iconSize: [24, 24] });
    const layer = L.marker(marker.point, { icon, draggable: !!marker.handle, zIndexOffset: marker.handle ? 1000 : 0 });
    layer.bindTooltip(element("", marker.label), { direction: "top", offset: [0, -10] }).addTo(group);
    // The component reports clicks only, so a drop is one, with the marker's number as its altitude.
    layer.on("dragend", () => map.fire("click", { latlng: L.latLng(layer.getLatLng().lat, layer.getLatLng().lng, index + 1) }));
  }

  // Larger places come first; a name that would cover another, a marker or a control is left out. The largest moves aside.
  // They are plain elements: each Leaflet marker is a layer that the browser has to sort in every frame.
  function labelPlaces(map, scene) {
    const taken = scene.markers.map(marker => {
      const { x, y } = map.latLngToContainerPoint(marker.point);
      return L.bounds([x - 10, y - 8], [x + 10, y + 8]);
    });
    for (const control of document.querySelectorAll(".leaflet-control")) {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      taken.push(L.bounds([left, top], [right + 8, bottom]));
    }
    const whole = L.bounds([0, 0], map.getSize()), bounds = map.getBounds(), labels = [];
    for (const [name, lat, lon, look] of scene.places) {
      if (!bounds.contains([lat, lon])) continue;
      const { x, y } = map.latLngToContainerPoint([lat, lon]);
      const width = 6.5 * name.length, boxAt = ([right, down]) => L.bounds([x + right, y + down - 7], [x + right + width, y + down + 7]);
      const largest = look !== "listed" && !labels.some(label => !label.classList.contains("fp-listed"));
      const spots = [[6, 0], [14, 0], ...largest ? [[-width - 14, 0], [0, -20], [0, 20], [24, 0], [-width, -20], [-width, 20]] : []];
      const inView = spots.filter(spot => whole.contains(boxAt(spot)));
      const spot = inView.find(spot => !taken.some(other => other.overlaps(boxAt(spot)))) ?? (largest ? inView[0] : null);
      if (!spot && look !== "listed") continue;  // a listed site keeps its dot
      if (spot) taken.push(L.bounds([Math.min(x, x + spot[0]) - 30, y + spot[1] - 22], [boxAt(spot).max.x + 24, y + spot[1] + 22]));
      const label = element(`fp-place fp-${look}`, ""), place = map.latLngToLayerPoint([lat, lon]);
      Object.assign(label.style, { left: `${place.x}px`, top: `${place.y}px` });
      if (spot) element("", name, label).style.transform = `translate(${spot[0]}px, ${spot[1]}px)`;
      labels.push(label);
    }
    map.getPane("places").replaceChildren(...labels);
  }

  // The map's title heads the legend, and a click on it folds the legend away.
  function legend(scene) {
    const box = L.DomUtil.create("details", "fp-box fp-legend");
    const [first, ...others] = [scene.title, scene.legend_title].filter(Boolean);
    L.DomUtil.create("summary", "fp-strong", box).textContent = first ?? "Legende";
    others.forEach(text => element("fp-strong", text, box));
    for (const [label, colour, look] of scene.legend) {
      const row = element("fp-key", "", box);
      element(`fp-swatch fp-${look}`, "", row).style.color = colour;
      element("", label, row);
    }
    box.open = legendOpen;
    box.ontoggle = () => { legendOpen = box.open; arrange(); };
    return box;
  }

  // A long credit reaches below the legend, which then stands on it.
  function liftLegend() {
    const box = document.querySelector(".fp-legend"), credit = document.querySelector(".leaflet-control-attribution").getBoundingClientRect();
    if (box) box.style.marginBottom = `${credit.left < box.getBoundingClientRect().right + 4 ? credit.height + 4 : 10}px`;
  }

  function draw(map, group, scene) {
    if (view === null) prepare(map);
    controls.forEach(control => control.remove());
    controls = [];
    frame(map, scene);
    showRelief(map, scene);
    if (scene.overlay) L.imageOverlay(...scene.overlay, { opacity: scene.opacity, className: "fp-overlay" }).addTo(group);
    for (const shape of scene.shapes) {
      const style = { color: shape.colour, weight: shape.width, dashArray: shape.dashed ? "6 5" : null, interactive: !!shape.tooltip };
      const layer = shape.fill ? L.polygon(shape.points, { ...style, fillColor: shape.fill, fillOpacity: scene.opacity }) : L.polyline(shape.points, style);
      if (shape.tooltip) layer.bindTooltip(element("", shape.tooltip), { sticky: true });
      layer.addTo(group);
    }
    scene.markers.forEach((marker, index) => addMarker(map, group, marker, index));
    if (scene.mark) addControl(map, "topright", element("fp-box fp-mark", scene.mark));
    if (scene.title || scene.legend.length) addControl(map, "bottomleft", legend(scene));
    arrange = () => { liftLegend(); labelPlaces(map, scene); };
    arrange();
  }

  return { draw };
})();
