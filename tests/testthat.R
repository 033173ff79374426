library(testthat)
library(rustgarch)

test_check("rustgarch")
