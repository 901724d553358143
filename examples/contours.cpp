// Draws the contours of Carlson and Fritsch's table as SVG, under a bicubic spline and under
// `monotone_grid`.
//
//     contours > contours.svg
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <vector>
#include <ratspline/ratspline.hpp>

namespace rs = ratspline;

namespace {

using rows = std::vector<std::vector<double>>;

constexpr std::size_t steps = 30;  // samples in a cell
constexpr std::size_t side = (3 * steps) + 1;

const std::vector<double> knots{1, 2, 3, 4};
const rows table{
    {0, 2.999, 3, 8}, {2, 3, 9, 10}, {19.998, 19.999, 20, 20.001}, {19.999, 20, 20.001, 20.002}};

std::vector<double> samples() {
  std::vector<double> x(side);
  for (std::size_t k = 0; k < side; ++k) x[k] = 1 + (static_cast<double>(k) / steps);
  return x;
}

/// The natural cubic spline along each row, sampled and transposed. Twice over, it is the bicubic.
rows splined(const rows& given) {
  using rs::slopes::natural;
  const std::vector<double> x = samples();
  rows result(side);
  for (const std::vector<double>& y : given) {
    const rs::rational_cubic s{knots, y, rs::slopes::with_ends{rs::slopes::c2{}, natural, natural},
                               rs::shape::given{3}};
    for (std::size_t k = 0; k < side; ++k) result[k].push_back(s(x[k]));
  }
  return result;
}

/// Fills each run of samples that leaves the range of its cell's corners by over 0.01.
void shade_overshoot(const rows& z) {
  std::printf(R"(<path stroke="#f6c9b0" stroke-width="1.05" d=")");
  for (std::size_t i = 0; i < side; ++i) {
    const auto overshoots = [&](std::size_t j) {
      const std::size_t row = std::min(i, side - 2) / steps;
      const std::size_t column = std::min(j, side - 2) / steps;
      return z[i][j] < table[row][column] - 0.01 || z[i][j] > table[row + 1][column + 1] + 0.01;
    };
    for (std::size_t j = 0; j < side; ++j) {
      const std::size_t first = j;
      while (j < side && overshoots(j)) ++j;
      if (j > first) std::printf("M%zu %zuV%zu", i, first, std::min(j, side - 1));
    }
  }
  std::puts(R"("/>)");
}

/// Marching squares: joins the points at which the level crosses the sides of each square.
void draw_contour(const rows& z, double level) {
  constexpr std::array<std::array<std::size_t, 2>, 5> around{
      {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  for (std::size_t i = 0; i + 1 < side; ++i) {
    for (std::size_t j = 0; j + 1 < side; ++j) {
      bool starts = true;
      for (std::size_t k = 0; k < 4; ++k) {
        const auto [i0, j0] = around[k];
        const auto [i1, j1] = around[k + 1];
        const double from = z[i + i0][j + j0] - level;
        const double to = z[i + i1][j + j1] - level;
        if ((from < 0) == (to < 0)) continue;
        const auto along = [t = from / (from - to)](std::size_t a, std::size_t b) {
          return ((1 - t) * static_cast<double>(a)) + (t * static_cast<double>(b));
        };
        std::printf("%c%.1f %.1f", starts ? 'M' : ' ', along(i + i0, i + i1),
                    along(j + j0, j + j1));
        starts = !starts;
      }
    }
  }
}

void draw_panel(const char* title, const char* colour, int left, const rows& z) {
  std::printf("<text x=\"%d\" y=\"56\" fill=\"%s\">%s</text>\n", left, colour, title);
  std::printf("<g transform=\"translate(%d 368) scale(3.3 -3.3)\" fill=\"none\">\n", left);
  shade_overshoot(z);
  std::puts(
      R"(<path stroke="#8c959f" stroke-width=".25" d="M0 0H90V90H0zM30 0V90M60 0V90M0 30H90M0 60H90"/>)");
  std::printf(R"(<path stroke="%s" stroke-width=".45" stroke-linecap="round" d=")", colour);
  for (int level = 1; level <= 23; level += 2) draw_contour(z, level - 0.5);
  std::puts(R"("/></g>)");
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      std::printf(
          "<text x=\"%d\" y=\"%zu\" font-size=\"11\" text-anchor=\"middle\" stroke=\"#fff\" "
          "stroke-width=\"4\" paint-order=\"stroke\">%g</text>\n",
          left + (99 * static_cast<int>(i)), 372 - (99 * j), table[i][j]);
    }
  }
}

}  // namespace

int main() {
  const std::vector<double> x = samples();
  const auto g = rs::monotone_grid(rs::axes(knots, knots), table);
  rows ours(side, x);
  for (std::size_t i = 0; i < side; ++i) g.evaluate_mesh({&x[i], 1}, x, ours[i]);

  std::puts(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 420" width="720" height="420" )"
      R"(font-family="Helvetica, Arial, sans-serif" font-size="14" fill="#1f2328">)"
      R"(<rect width="720" height="420" rx="8" fill="#fff"/>)"
      R"(<text x="32" y="28" font-size="17" font-weight="bold">Carlson and Fritsch (1989): a table that rises both ways</text>)"
      R"(<text x="32" y="404">Contours are 2 apart. Shading marks where a cell leaves the range of its corners.</text>)");
  draw_panel("bicubic spline", "#c8500a", 32, splined(splined(table)));
  draw_panel("ratspline::monotone_grid", "#0b62c4", 391, ours);
  std::puts("</svg>");
}
