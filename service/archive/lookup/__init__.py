"""Questions that the archive answers, and the indexes behind them."""
