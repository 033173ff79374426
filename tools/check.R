# Run by tools/test: R CMD check --as-cran, without a network, on the tarball given. Fails on every error, warning
# and note, except the notes that any new package with compiled code gets.

tolerated_notes <- c("CRAN incoming feasibility", "for future file timestamps", "installed package size")

# The check asks its repositories about dependencies, and reports a package that the tests use without declaring it
# only if they list it. A local list of names stands in for them.
use_local_repository <- function() {
  folder <- tempfile()
  dir.create(file.path(folder, "src", "contrib"), recursive = TRUE)
  dir.create(file.path(folder, "web", "packages"), recursive = TRUE)
  known <- setdiff(c(.packages(all.available = TRUE), "rugarch"), "rustgarch")
  write.dcf(data.frame(Package = known, Version = "1.0"), file.path(folder, "src", "contrib", "PACKAGES"))
  saveRDS(data.frame(Package = character(), Maintainer = character()), file.path(folder, "web/packages/packages.rds"))
  address <- paste0("file://", folder)
  profile <- file.path(folder, "profile.R")
  repos <- c(CRAN = address, BioCsoft = address, BioCann = address, BioCexp = address)
  writeLines(deparse(call("options", repos = repos)), profile)
  # Parts of the check skip the profile, and read the table of repositories instead.
  table <- file.path(folder, "repositories")
  entries <- data.frame(menu_name = names(repos), URL = repos, default = TRUE)
  write.table(cbind(entries, source = TRUE, win.binary = FALSE, mac.binary = FALSE), table, sep = "\t")
  Sys.setenv(R_PROFILE_USER = profile, R_REPOSITORIES = table, R_CRAN_WEB = address, R_CRAN_SRC = address)
}

use_local_repository()
# In another locale the check wants en_US.UTF-8, which a new machine lacks.
if (!l10n_info()[["UTF-8"]]) Sys.setenv(LC_ALL = "C.UTF-8")
Sys.setenv(`_R_CHECK_CRAN_INCOMING_REMOTE_` = "false", `_R_CHECK_SYSTEM_CLOCK_` = "false", NOT_CRAN = "true")
status <- tools::Rcmd(c("check", "--as-cran", "--no-manual", shQuote(commandArgs(trailingOnly = TRUE))))

results <- tools::check_packages_in_dir_details(logs = "rustgarch.Rcheck/00check.log")
tolerated <- results$Status == "NOTE" & results$Check %in% tolerated_notes
faults <- results$Status %in% c("NOTE", "WARNING", "ERROR", "FAILURE") & !tolerated
cat(sprintf("To mend: %s in \"checking %s\"\n", results$Status[faults], results$Check[faults]), sep = "")
quit(status = as.integer(status != 0 || any(faults)))
