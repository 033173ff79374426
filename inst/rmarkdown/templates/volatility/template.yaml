name: Volatility analysis
description: From prices to a chosen, checked and backtested GARCH model.
create_dir: false
