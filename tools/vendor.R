# Run by tools/release in a copy of the package: writes src/rust/vendor.tar.xz, and credits its crates.

cargo <- function(...) {
  output <- system2("cargo", c(..., "--locked", "--quiet"), stdout = TRUE)
  if (!is.null(attr(output, "status"))) stop("cargo ", ..1, " failed.", call. = FALSE)
  output
}

# Cargo.lock also lists crates for tests and for features that are off. Cargo reads only their manifests.
reduce_to_manifest <- function(folder) {
  unlink(setdiff(list.files(folder, full.names = TRUE), file.path(folder, "Cargo.toml")), recursive = TRUE)
  dir.create(file.path(folder, "src"))
  file.create(file.path(folder, "src", "lib.rs"))
}

# The checksum of the whole crate, which Cargo.lock holds, stays; those of single files would no longer match.
drop_file_checksums <- function(folder) {
  path <- file.path(folder, ".cargo-checksum.json")
  writeLines(sprintf("{\"files\":{},\"package\":\"%s\"}", jsonlite::read_json(path)$package), path)
}

credit <- function(crate, folder) {
  if (is.null(crate$license)) stop("The crate ", crate$name, " declares no licence.", call. = FALSE)
  licence_files <- list.files(folder, "^(licen[cs]e|copying|copyright)", ignore.case = TRUE, full.names = TRUE)
  text <- trimws(unlist(lapply(licence_files[!dir.exists(licence_files)], readLines, warn = FALSE)))
  notices <- grep("^Copyright (\\([cC]\\)|\u00a9|[0-9])", text, value = TRUE)
  authors <- sub(" *<.*", "", unlist(crate$authors))
  c(
    "", paste(crate$name, crate$version),
    paste("  Licence:", crate$license),
    paste("  Authors:", if (length(authors)) toString(authors) else paste("the", crate$name, "developers")),
    sprintf("  Source: %s", crate$repository),
    sprintf("  %s", unique(notices))
  )
}

never_compiled <- c("tests", "src/output_tests", "benches", "examples", ".github", "Cargo.lock")

setwd("src/rust")
invisible(cargo("vendor", "--versioned-dirs", "vendor"))
tree <- cargo("tree", "--edges", "normal,build", "--target", "all", "--prefix", "none")
compiled <- sub("^(\\S+) v(\\S+).*", "\\1-\\2", tree)
crates <- jsonlite::parse_json(cargo("metadata", "--format-version", "1"))$packages
names(crates) <- vapply(crates, function(crate) paste0(crate$name, "-", crate$version), "")

credits <- c(
  "rustgarch is compiled with the Rust crates below, which belong to their authors. Their sources and the full",
  "texts of their licences are in src/rust/vendor.tar.xz of the source package."
)
for (name in list.files("vendor")) {
  folder <- file.path("vendor", name)
  if (name %in% compiled) {
    credits <- c(credits, credit(crates[[name]], folder))
    unlink(file.path(folder, never_compiled), recursive = TRUE)
  } else {
    reduce_to_manifest(folder)
  }
  drop_file_checksums(folder)
}
tar("vendor.tar.xz", "vendor", compression = "xz", compression_level = 9, tar = "internal")
unlink("vendor", recursive = TRUE)

setwd("../..")
dir.create("inst", showWarnings = FALSE)
writeLines(credits, "inst/COPYRIGHTS", useBytes = TRUE)
write("Copyright: The authors of the bundled Rust crates are listed in inst/COPYRIGHTS.", "DESCRIPTION", append = TRUE)
