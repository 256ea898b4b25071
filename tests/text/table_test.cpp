#include <string>
#include <vector>

#include "text/points_table.hpp"
#include "text/refusal.hpp"
#include "text/text_file.hpp"

namespace creepwave::text {
namespace {

using namespace std::string_literals;

std::vector<double> numbers(const std::string& bytes, const TableSettings& settings = {}) {
  std::vector<double> result;
  for (const auto& [first, second] : read_points_table(decode(bytes), false, settings).rows) {
    result.insert(result.end(), {first, second.value});
  }
  return result;
}

std::string widened(std::string_view ascii, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) {
    std::string unit(width, '\0');
    unit[big_endian ? width - 1 : 0] = c;
    bytes += unit;
  }
  return bytes;
}

TEST(Table, ReadsTheSamePointsHoweverTheyWereSaved) {
  const std::string plain = "rho_m,phi_deg\n0.18,-45.5\n1.25,90\n";
  for (const std::string& bytes : std::vector<std::string>{
           plain,
           "\xEF\xBB\xBF" + plain,
           "\xFF\xFE" + widened(plain, 2, false),
           "\xFE\xFF" + widened(plain, 2, true),
           widened(plain, 2, false),
           "\xFF\xFE\0\0"s + widened(plain, 4, false),
           "Ma\xDF\x81,rho (m),phi (\xB0)\r\n\xC4,0.18,-45.5\r\n,1.25,90\r\n\x1A",
           "rho_m,phi_deg\r0.18,-45.5\r1.25,90",
           "PHI\tRHO [CM]\n-45,5\t18\n90\t125\n",
           "sep=;\nrho_mm;phi_deg;\n180;\u221245,5;\n;;\n1\u00A0250,0;90;\n",
           "\"rho_mm\",\"phi_deg\"\n\"180\",\"-45.5\"\n\"1,250.0\", \"90\"\n",
           "# rho (m)  phi (deg)\n  1.8e-1  -45.5\n\n# far\n#3 4\n  1.25\t90\n",
           "Places, by rho and phi\nDate:,\"2 March, 2026\"\n\n" + plain,
           "ρ,φ\ncm,deg\n18,-45.5\n125,90\n",
           "rho,phi\n18 cm,-45.5\n1.25m,90°\n",
           "id,rho_m,phi_deg,note\n#1,0.18,-45.5,\"two\nlines, \"\"quoted\"\"\"\n#2,1.25,90\n",
           "rho_m,phi_deg\n0.18,-45.5\nrho_m,phi_deg\n1.25,90\n",
           "Sample No   rho (m)   phi (deg)\nfar side   0.18   -45.5\nback   1.25   90\n",
           "Sample No\trho (m)\tphi (deg)\n1 0.18 -45.5\n2 1.25 90\n",
           "rho\u00A0（mm）\u00A0phi\n１８０\u00A0\u00A0-45.5\n1\u00A0250\u00A090\n",
           "# Units: cm\nrho,phi\n18,-45.5\n125,90\n",
           "Vector data of run 3\nname,rho,phi\nUnit,m,deg\na,0.18,-45.5\nb,1.25,90\n",
           "| rho_m | phi_deg |\n|---|---|\n| 0.18 | -45.5 |\n| 1.25 | 90 |\n",
       }) {
    EXPECT_EQ(refusal([&] { return numbers(bytes); }), "(accepted)") << bytes;
    EXPECT_EQ(numbers(bytes), (std::vector{0.18, -45.5, 1.25, 90.0})) << bytes;
  }
}

TEST(Table, RefusesSphericalCoordinates) {
  for (const char* text : {"r_mm,theta_deg,phi_deg\n300,30,0\n", "rho_m,phi,θ (°)\n1,2,3\n",
                           "Radius [m],Azimuth,Elevation\n1,2,3\n"}) {
    EXPECT_TRUE(mentions(refusal([&] { return numbers(text); }), {"spherical"})) << text;
  }
  EXPECT_EQ(numbers("theta_deg,rho_m,phi_deg,z_m\n60,1,2,0\n"), (std::vector{1.0, 2.0}));
}

TEST(Table, TakesUnitsFromTheHeader) {
  const PointsTable cartesian = read_points_table("y_mm,x_cm\n5,-2\n");
  EXPECT_TRUE(cartesian.cartesian);
  EXPECT_EQ(cartesian.rows.at(0).first, -0.02);
  EXPECT_EQ(cartesian.rows.at(0).second.value, 0.005);
  EXPECT_TRUE(read_points_table("rho_m,phi_rad\n1,2\n").rows.at(0).second.radians);
}

TEST(Table, TakesAUnitAndHeadingsFromOutside) {
  const std::vector<double> expected{0.0015, -0.002, 0.003, 0.0045};
  EXPECT_EQ(numbers("x,y\n1.5,-2\n3,4.5\n", {.unit = "mm"}), expected);
  for (const char* text :
       {"1.5,-2\n3,4.5\n", "1,5 -2\n3 4,5\n", "1,5;-2\n3;4,5\n", "1.5, -2\n3, 4.5",
        "Run 7, on 2 March\n# 0 0\nacross\tup\n1.5\t-2\n3\t4.5\n"}) {
    EXPECT_EQ(numbers(text, {.columns = "x_mm+y_mm"}), expected) << text;
  }
  EXPECT_EQ(numbers("a 1.5 9 -2\nb 3 9 4.5\n", {"mm", "-+x+-+y"}), expected);
  for (const char* text :
       {"x_cm,y_cm\n1,2\n", "x,y\ncm,cm\n1,2\n", "% Length unit: cm\nx y\n1 2\n"}) {
    const PointsTable points = read_points_table(text, false, {.unit = "mm"});
    EXPECT_EQ(points.rows.at(0).first, 0.001);
    EXPECT_TRUE(mentions(points.warnings.at(0), {"in cm", "unit=mm"}));
  }
  EXPECT_TRUE(read_points_table("x_mm,y_mm\n1,2\n", false, {.unit = "mm"}).warnings.empty());
  const auto refused = [](const char* text, const char* columns) {
    return refusal([&] { return numbers(text, {"mm", columns}); });
  };
  EXPECT_TRUE(mentions(refused("1,oops\n3,4\n", "x+y"), {"line 1", "'oops'"}));
  EXPECT_TRUE(mentions(refused("1,2,3\n", "x+y"), {"line 1", "3 cells", "2 columns"}));
  EXPECT_TRUE(mentions(refused("1,2\n", "x+why"), {"only the x"}));
  EXPECT_TRUE(mentions(refused("a,b\n", "x+y"), {"no line has a number"}));
  EXPECT_TRUE(mentions(refused("1,2\n", ""), {"columns=x_mm+y_mm"}));
}

TEST(Table, KnowsTheUnitOfEachSolversExport) {
  const auto first_x = [](const std::string& text) { return numbers(text).at(0); };
  for (const char* name : {"comsol.txt", "hfss.fld", "cst.txt"}) {
    EXPECT_EQ(first_x(read_text_file(TEST_DATA_DIR "/files/" + std::string(name))), 0.07) << name;
  }
  const std::string grid =
      "Grid Output Min: [0mm 0mm 0mm] Max: [9mm 9mm 0mm] Grid Size: [1mm 1mm 0mm]";
  const std::string rows = "\nX, Y, Z, Scalar data \"Total_Loss\"\n2 1 0  7.5\n3 1 0  Nan\n";
  EXPECT_EQ(first_x(grid + rows), 2);
  EXPECT_EQ(first_x(grid + " Unit: \"mil\" run 2" + rows), 50.8e-6);
  EXPECT_EQ(
      first_x("Unit: \"cm\"\nComplex Vector data \"<Ex,Ey,Ez>\"\n2 1 0  1 1 1 1 1 1\n3 1 0 Nan"),
      0.02);
  EXPECT_EQ(first_x("% Length unit,µm\n% X,Y,emw.normE (V/m)\n2,1,7\n"), 2e-6);
  EXPECT_TRUE(
      mentions(refusal([&] { return first_x(grid + " Unit: \"ft\"" + rows); }), {"no unit"}));
}

TEST(Table, NeverPassesOverWhatMayBeAHeight) {
  const auto read = [](const std::string& heading) {
    return refusal([&] { return read_points_table("rho_m,phi," + heading + "\n1,2,3\n", true); });
  };
  for (const char* heading : {"z_out", "Z [ft]", "z_rx_cm", "rxZ", "Rx height (m)"}) {
    EXPECT_TRUE(mentions(read(heading), {"line 1", heading, "z_cm"}));
  }
  for (const char* heading :
       {"z_cm", "Z position (in)", "E_z (V/m)", "Ez_re", "zone", "freq_hz", "GHz"}) {
    EXPECT_EQ(read(heading), "(accepted)");
  }
}

TEST(Table, NamesTheLineAndCauseOfEachRefusal) {
  struct Case {
    std::string bytes;
    std::string_view line;
    std::string_view cause;
  };
  const std::string start = "rho_m,phi_deg\n0.18,0\n";
  for (const Case& bad : std::vector<Case>{
           {"", "", "empty"},
           {"PK\3\4", "", "save the table as CSV"},
           {std::string(100, '\2'), "", "not text"},
           {"0.18,0\n", "line 1", "no line names the columns"},
           {"rho_m,theta\n1,2\n", "line 1", "only the rho"},
           {"rho_m,phi_deg\n", "line 1", "no rows"},
           {"rho_m,phi_deg,r_cm\n1,2,3\n", "line 1", "both give the rho"},
           {"1,2\n" + start, "line 1", "above the header"},
           {"rho,phi\n18,0\n", "line 2", "no unit"},
           {"rho_m,phi\nmm,deg\n1,2\n", "line 2", "two different units"},
           {"rho_mm\tphi\n1,250\t0\n", "line 2", "could be a decimal mark"},
           {"id rho_m phi_deg z_m\n0.18 0 1\n", "line 2", "3 cells"},
           {"rho_m;phi\n0.18;0\n0,2;0\n", "line 3", "disagree on the decimal mark"},
           {start + "0,18,0\n", "line 3", "decimal commas"},
           {start + "0.18\n", "line 3", "1 cell "},
           {start + "0.18,\n", "line 3", "empty"},
           {start + "nan,0\n", "line 3", "not a finite number"},
           {start + "#N/A,0\n", "line 3", "not a finite number"},
           {start + "#N/A,#N/A\n", "line 3", "not a finite number"},
           {start + "0.18,45-\n", "line 3", "not a finite number"},
           {start + "18cm,0\n", "line 3", "column's unit"},
           {start + "-1,0\n", "line 3", "negative"},
           {start + "\"0.18,0\n0.2,0\n", "line 3", "quote"},
           {"rho_m,phi,note\n1,0,a\n2,0,\"\n3,0,\"\n", "line 3", "quote"},
           {"id,rho_m,phi\na,1,0\nTotal,1,0\n", "line 3", "summary"},
           {start + std::string(longest_line + 1, '1'), "line 3", "limit of 64 KiB"},
           {"\xFF\xFE" + widened(start, 2, false) + "1", "line 3", "cut short"},
       }) {
    EXPECT_TRUE(mentions(refusal([&] { return numbers(bad.bytes); }), {bad.line, bad.cause}))
        << bad.bytes.substr(0, 80);
  }
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST(TextFile, KeepsTheSignsOfUnitsInShortFiles) {
  EXPECT_EQ(numbers("x (\xB5m),y (\xB5m)\n1,2\n"), (std::vector{1e-6, 2e-6}));
  EXPECT_EQ(decode("rho [\xB5m];phi [\xB0]"), "rho [µm];phi [°]");
  EXPECT_EQ(decode("ε,Ω,\xB5S,µS,\xB0"), "ε,Ω,µS,µS,°");
  EXPECT_EQ(decode("\xEF\xBB\xBFε\x92,\x81"), "ε’,\uFFFD");
}

TEST(TextFile, ReadsUtf16WhateverItsTitle) {
  const std::u16string rows = u"\nρ (µm),φ (°)\n180000,-45.5\n1250000,90\n";
  for (const bool big_endian : {false, true}) {
    for (const auto& [wide, title] :
         {std::pair(u"Измерение поля у тела", "Измерение поля у тела"s),
          {u"人体周围的电场测量点列表数据", "人体周围的电场测量点列表数据"},
          {u"𝜀 and Ω", "𝜀 and Ω"}}) {
      EXPECT_EQ(decode(utf16(wide + rows, big_endian)),
                title + "\nρ (µm),φ (°)\n180000,-45.5\n1250000,90\n");
    }
    EXPECT_EQ(decode(utf16(u"\uFEFF电场", big_endian)), "电场");
  }
  EXPECT_EQ(decode("\0\0\xFE\xFF"s + widened("1,2", 4, true)), "1,2");
}

TEST(TextFile, StopsAnEndlessStreamAtOnce) {
  EXPECT_TRUE(mentions(refusal([] { return read_text_file("/dev/zero"); }), {"line 1", "limit"}));
}

}  // namespace
}  // namespace creepwave::text
