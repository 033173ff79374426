# Run by tools/test in a copy of the package, which must also be installed: lints every R file and R Markdown chunk.

library(lintr)

# Tests see testthat and the helpers, and so must the linter of undefined names.
library(testthat)
library(rustgarch)
invisible(source_test_helpers("tests/testthat", env = globalenv()))

files <- list.files(pattern = "\\.(R|Rmd)$", recursive = TRUE)
cores <- if (.Platform$OS.type == "unix") 2 else 1
lints <- parallel::mclapply(files, lint, mc.cores = cores)
for (found in Filter(length, lints)) print(found)
cat(sum(lengths(lints)), "lints in", length(files), "files\n")
quit(status = as.integer(any(lengths(lints) > 0)))
