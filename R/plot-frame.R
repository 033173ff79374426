# The look that all figures share. The colours are Okabe and Ito's, which stay distinct for colour-blind readers.
plot_colours <- c(
  model = "#0072B2", alert = "#D55E00", data = "#7F7F7F", band = "#CCE3F0", grid = "#EBEBEB", axis = "#4D4D4D"
)

#' Colours for several lines in one panel
#'
#' @param n Integer: the number of lines.
#' @noRd
line_colours <- function(n) rep_len(c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"), n)

#' Draw several panels on one page, and restore `par()`
#'
#' A single panel leaves `par()` alone, so that it takes its place in the user's layout and can be added to.
#'
#' @param rows,columns Integers: the grid.
#' @param code Expression that draws the panels.
#' @noRd
with_panels <- function(rows, columns, code) {
  if (rows * columns > 1) {
    # Setting `mfrow` resets `cex` and `mex`, so they are restored after it.
    old <- graphics::par(c("mfrow", "cex", "mex", "mar", "mgp", "cex.main"))
    on.exit(graphics::par(old))
    graphics::par(mfrow = c(rows, columns))
    graphics::par(
      cex = c(0.8, 0.72, 0.62, 0.52)[min(max(rows, columns), 4)], cex.main = 1.05,
      mar = c(3, 3.7, 2.1, 0.9), mgp = c(1.8, 0.5, 0)
    )
  }
  force(code)
  invisible()
}

#' Start a panel: its axes, grid, titles and legend
#'
#' @param x Vector of numbers, dates or times that the horizontal axis must cover.
#' @param y Numeric vector or matrix that the vertical axis must cover.
#' @param main,xlab,ylab Strings or expressions.
#' @param key List of arguments for `legend()`, or NULL. The legend gets a strip of its own above the data.
#' @param options List: the user's graphical arguments, such as `main` or `ylim`, which take precedence.
#' @noRd
panel_frame <- function(x, y, main = "", xlab = "", ylab = "", key = NULL, options = list()) {
  ylim <- if (any(is.finite(y))) range(y[is.finite(y)]) else c(0, 1)
  room <- legend_room(key$legend)
  settings <- list(
    main = main, xlab = xlab, ylab = ylab, ylim = ylim + c(0, diff(ylim) * room$share / (1 - room$share)), las = 1,
    bty = "l", tcl = -0.25, cex.axis = 0.9, mgp = pmin(graphics::par("mgp"), c(2.2, 0.6, 0)),
    fg = plot_colours[["axis"]], col.axis = plot_colours[["axis"]]
  )
  settings[names(options)] <- options
  dated <- inherits(x, c("Date", "POSIXct")) && is.null(options[["xaxt"]]) && !isFALSE(options[["axes"]])
  bare <- c(list(type = "n", main = "", ylab = ""), if (dated) list(xaxt = "n"))
  span <- range(x, na.rm = TRUE)
  if (span[1] == span[2]) span <- span + c(-1, 1)
  do.call(plot, c(list(span, settings$ylim), replace(settings, names(bare), bare)), quote = TRUE)
  if (dated) date_axis(span, settings[c("tcl", "cex.axis", "mgp", "fg", "col.axis")])
  graphics::abline(h = graphics::axTicks(2), col = plot_colours[["grid"]])
  panel_titles(settings)
  if (room$share > 0) {
    layout <- list("topleft", ncol = room$columns, bty = "n", cex = legend_size, text.width = NA, x.intersp = 0.7)
    if (is.character(key$legend)) key$legend <- paste0(key$legend, "  ")
    do.call(graphics::legend, c(layout, key), quote = TRUE)
  }
}

legend_size <- 0.85

#' The room that a legend needs
#'
#' @param labels Character vector or NULL.
#' @return A list: its `columns`, and its `share` of the panel's height, which is 0 where it would crowd out the data.
#' @noRd
legend_room <- function(labels) {
  if (!length(labels)) {
    return(list(share = 0))
  }
  panel <- graphics::par("pin")
  character <- legend_size * graphics::par("cin") * graphics::par("cex")
  widths <- graphics::strwidth(labels, "inches", cex = legend_size) + 4.2 * character[1]
  columns <- if (sum(widths) < panel[1]) length(labels) else max(1, floor(panel[1] / max(widths)))
  share <- (ceiling(length(labels) / columns) + 0.7) * character[2] / panel[2]
  list(columns = columns, share = if (share < 0.4 && max(widths) < panel[1]) share else 0)
}

#' A horizontal axis of dates. R's own may have a single tick, or months without a year.
#'
#' @param span Two dates or times.
#' @param settings List of graphical arguments.
#' @noRd
date_axis <- function(span, settings) {
  span <- span + (graphics::par("usr")[1:2] - as.double(span))
  ticks <- pretty(span, n = max(3, round(graphics::par("pin")[1] / graphics::par("cex"))), min.n = 3)
  days <- min(as.double(diff(ticks), units = "days"))
  form <- c("%d %b %H:%M", "%Y-%m-%d", "%b %Y", "%Y")[findInterval(days, c(0.9, 27, 360)) + 1]
  do.call(graphics::axis, c(list(1, as.double(ticks), format(ticks, form)), settings))
}

#' Write a title that fits the panel, and a vertical label that clears the tick labels
#'
#' @param settings List of graphical arguments, with `main`, `ylab` and `mgp`.
#' @noRd
panel_titles <- function(settings) {
  # Devices round small fonts up, so the margins are kept in reserve.
  room <- graphics::par("pin")[1]
  width <- max(graphics::strwidth(settings[["main"]] %||% "", "inches", font = 2), 0)
  size <- settings[["cex.main"]] %||% min(graphics::par("cex.main"), room / width)
  ticks <- max(graphics::strwidth(format(graphics::axTicks(2)), "inches", cex = settings$cex.axis))
  line <- settings$mgp[2] + ticks / (graphics::par("cin")[2] * graphics::par("cex")) + 0.3
  line <- min(max(line, settings$mgp[1]), graphics::par("mar")[2] - 1)
  styles <- settings[intersect(names(settings), c("col.main", "font.main", "cex.lab", "col.lab", "font.lab"))]
  do.call(graphics::title, c(list(main = settings[["main"]], cex.main = size), styles), quote = TRUE)
  do.call(graphics::title, c(list(ylab = settings[["ylab"]], line = line), styles), quote = TRUE)
}

#' Draw the numbered plots that `which` asks for
#'
#' @param which The user's choice: NULL for the overview, "all", "ask", or a vector of numbers. "ask" shows a menu
#'   when R is interactive, and otherwise the overview.
#' @param titles Character vector: the menu's entry for each plot.
#' @param draw Function of a plot's number, which draws it.
#' @param overview Integer vector: the plots of the overview. Like "all", it takes one page.
#' @noRd
choose_plots <- function(which, titles, draw, overview = seq_along(titles)) {
  if (is.character(which)) which <- check_choice(which, c("all", "ask"), "which")
  if (identical(which, "ask") && interactive()) {
    plot_menu(titles, draw)
  } else if (is.null(which) || is.character(which)) {
    numbers <- if (identical(which, "all")) seq_along(titles) else overview
    grid <- grDevices::n2mfrow(length(numbers))
    with_panels(grid[1], grid[2], lapply(numbers, draw))
  } else {
    lapply(plot_numbers(which, titles, "which"), draw)
  }
  invisible()
}

plot_menu <- function(titles, draw) {
  while ((choice <- utils::menu(titles, title = "Make a plot selection (or 0 to exit):")) > 0) draw(choice)
}

#' @param value Any value, as the user gave it: numbers of plots, or a flag for each plot or for all.
#' @param titles Character vector: the plots on offer.
#' @param arg String: the argument's name.
#' @noRd
plot_numbers <- function(value, titles, arg) {
  numbers <- if (is.logical(value)) seq_along(titles)[value] else value
  if (!is.numeric(numbers) || !all(numbers %in% seq_along(titles))) {
    abort(
      "argument", "`", arg, "` is ", describe_value(value), ". Choose among these numbers:\n",
      paste0(format(seq_along(titles)), ": ", titles, collapse = "\n")
    )
  }
  numbers
}
