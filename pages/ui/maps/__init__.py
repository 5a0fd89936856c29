"""A map is described once, as a scene, and drawn by Leaflet on a page and as SVG in a report."""
