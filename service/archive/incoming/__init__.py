"""How and when files came, and how their sources are doing."""
