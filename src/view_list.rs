//! The one list of views. `ViewKind`, parsing, help, the pickers, Python and the tests of all views come from it.

/// Hands the list to another macro. Each entry has a view's kind, the module of `views` that builds it, and the fields
/// of its `ViewDeclaration`.
macro_rules! view_list {
    ($then:ident) => {
        $then! {
            /// Rows and columns of text.
            Table in table_parallel {
                name: "table", title: "Table", channels: [AXES], marks: Strokes,
                example: ["cars", "Weight,MPG,Horsepower", "Origin"], options: [color], reduces: false,
            }
            /// Parallel coordinates.
            Parallel in table_parallel {
                name: "parallel", title: "Parallel coordinates", channels: [AXES], marks: Strokes,
                example: ["cars", "Weight,MPG,Horsepower", "Origin"], options: [color], reduces: true,
            }
            /// A scatterplot for each pair of columns.
            Splom in facets {
                name: "splom", title: "Scatterplot matrix", channels: [AXES], marks: Dots,
                example: ["cars", "Weight,MPG,Horsepower", "Origin"], options: [color], reduces: false,
            }
            /// The facets of a scatterplot matrix, folded into one box.
            Hyperbox in facets {
                name: "hyperbox", title: "Hyperbox", channels: [AXES], marks: Dots,
                example: ["cars", "Weight,MPG,Horsepower", "Origin"], options: [color], reduces: false,
            }
            /// A series as centred bars: `linear:TIME,VALUE`.
            Linear in spiral {
                name: "linear", title: "Linear chart", channels: [TIME.optional(), SUM], marks: Strokes,
                example: ["seattle-weather", "temp_max", ""], options: [color], reduces: false,
            }
            /// A series as a spiral of bars, with one turn for each period.
            Spiral in spiral {
                name: "spiral", title: "Spiral", channels: [TIME.optional(), SUM], marks: Strokes,
                example: ["seattle-weather", "temp_max", ""], options: [color], reduces: false,
            }
            /// A hierarchy as half a circle of rings, or a table grouped by `sunburst:GROUP,SUBGROUP,VALUE`.
            Sunburst in sunburst {
                name: "sunburst", title: "Sunburst", channels: [LEVELS, SUM.optional()], marks: Wedges,
                example: ["flare", "", ""], options: [color], reduces: false,
            }
            /// A hierarchy as nested bands, whose heights are their shares.
            Treemap in sunburst {
                name: "treemap", title: "Treemap", channels: [LEVELS, SUM.optional()], marks: Tiles,
                example: ["flare", "", ""], options: [color], reduces: false,
            }
            /// A sunburst that goes all the way round.
            SunburstFull in sunburst {
                name: "sunburst-full", title: "Full sunburst", channels: [LEVELS, SUM.optional()], marks: Wedges,
                example: ["flare", "", ""], options: [color], reduces: false,
            }
            /// A treemap of nearly square tiles.
            TreemapSquarified in treemap {
                name: "treemap-squarified", title: "Squarified treemap", channels: [LEVELS, SUM.optional()], marks: Tiles,
                example: ["flare", "", ""], options: [color], reduces: false,
            }
            /// A treemap whose levels are cut horizontally and vertically in turn.
            TreemapSliced in treemap {
                name: "treemap-sliced", title: "Slice-and-dice treemap", channels: [LEVELS, SUM.optional()], marks: Tiles,
                example: ["flare", "", ""], options: [color], reduces: false,
            }
            /// A graph as dots and links.
            NodeLink in node_link {
                name: "node-link", title: "Node-link diagram", channels: [], marks: Dots,
                example: ["miserables", "", ""], options: [color], reduces: false,
            }
            /// Dots: `scatter:X,Y` or `scatter:X,Y,SIZE`.
            Scatter in scatter {
                name: "scatter", title: "Scatterplot", channels: [X, Y, SIZE.optional()], marks: Dots,
                example: ["cars", "Weight,MPG", "Origin"], options: [color, trails], reduces: true,
            }
            /// Counts, sums or other aggregates: `bar:GROUP`, `bar:GROUP,VALUE` or `bar:GROUP,mean(VALUE)`.
            Bar in bar {
                name: "bar", title: "Bar chart", channels: [GROUP, MEAN.optional()], marks: Bars,
                example: ["cars", "Cylinders", "Origin"], options: [color, sort, bins, top, bars], reduces: true,
            }
            /// Counts or sums as shares of a circle: `pie:GROUP` or `pie:GROUP,VALUE`.
            Pie in pie {
                name: "pie", title: "Pie chart", channels: [GROUP, SUM.optional()], marks: Wedges,
                example: ["cars", "Origin", ""], options: [color, sort, bins], reduces: true,
            }
            /// A series: `line:TIME,VALUE`.
            Line in line {
                name: "line", title: "Line chart", channels: [TIME.optional(), SUM], marks: Dots,
                example: ["gapminder", "year,mean(fertility)", "region"], options: [color], reduces: true,
            }
            /// Counts or other aggregates as the colours of a grid: `heatmap:X,Y` or `heatmap:X,Y,VALUE`.
            Heatmap in heatmap {
                name: "heatmap", title: "Heat map", channels: [X, Y, MEAN.optional()], marks: Tiles,
                example: ["cars", "Weight,MPG", ""], options: [sort, bins], reduces: true,
            }
            /// Dots along one axis, side by side where they would overlap: `swarm:VALUE` or `swarm:VALUE,GROUP`.
            Swarm in swarm {
                name: "swarm", title: "Swarm", channels: [QUANTITY, GROUP.optional()], marks: Dots,
                example: ["cars", "Weight,Origin", "Origin"], options: [color], reduces: false,
            }
            /// Points on the earth: `map:LONGITUDE,LATITUDE` or `map:LONGITUDE,LATITUDE,SIZE`.
            Map in map {
                name: "map", title: "Map", channels: [LONGITUDE, LATITUDE, SIZE.optional()], marks: Dots,
                example: ["zipcodes", "", "zone"], options: [color, trails], reduces: true,
            }
            /// A series as bands that are stacked by the colour: `area:TIME,VALUE`.
            Area in area {
                name: "area", title: "Area chart", channels: [TIME.optional(), SUM], marks: Areas,
                example: ["gapminder", "year,pop", "region"], options: [color, bars], reduces: true,
            }
            /// The same bands about a middle line: `stream:TIME,VALUE`.
            Stream in area {
                name: "stream", title: "Streamgraph", channels: [TIME.optional(), SUM], marks: Areas,
                example: ["gapminder", "year,pop", "region"], options: [color, bars], reduces: true,
            }
            /// Regions in the colours of their amounts: `choropleth:REGION,VALUE`.
            Choropleth in choropleth {
                name: "choropleth", title: "Choropleth", channels: [REGION, MEAN.optional()], marks: Regions,
                example: ["gapminder", "country,mean(fertility)", ""], options: [color, regions, layer], reduces: false,
            }
            /// Quartiles, whiskers and outliers: `box:VALUE` or `box:VALUE,GROUP`.
            Box in box_plot {
                name: "box", title: "Box plot", channels: [QUANTITY, GROUP.optional()], marks: Bars,
                example: ["cars", "MPG,Origin", "Origin"], options: [color, sort], reduces: false,
            }
            /// A pie with its total in a hole: `donut:GROUP` or `donut:GROUP,VALUE`.
            Donut in pie {
                name: "donut", title: "Donut chart", channels: [GROUP, SUM.optional()], marks: Wedges,
                example: ["cars", "Origin", ""], options: [color, sort, bins], reduces: true,
            }
        }
    };
}
