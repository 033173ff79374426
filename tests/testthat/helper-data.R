# Daily percent log returns, 1991 to 1998: 1,859 of each.
ftse <- as.numeric(100 * diff(log(EuStockMarkets[, "FTSE"])))
dax <- as.numeric(100 * diff(log(EuStockMarkets[, "DAX"])))
