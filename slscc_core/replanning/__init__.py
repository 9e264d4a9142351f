"""The backtest that plans again each period, beside the fixed plan, MRP and a min-max rule."""
