"""Okabe and Ito's colours, readable with colour blindness on light and dark."""

BLUE, SKY, GREEN, ORANGE = "#1f83c3", "#56b4e9", "#009e73", "#e69f00"
RED, PURPLE, GREY = "#d55e00", "#cc79a7", "#8a8f98"
EARTH, PALE_PURPLE = "#a39274", "#f0d5e4"
CLEAR, GRID = "rgba(0,0,0,0)", "rgba(128,128,128,0.25)"
