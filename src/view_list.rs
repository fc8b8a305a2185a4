//! The one list of views. `ViewKind`, the help, the pickers and the tests of every pair are all made from it.

/// Hands the list to another macro. Each line has a view's kind, its name, its title, the columns that it takes, and
/// the module of `views` that builds it.
macro_rules! view_list {
    ($then:ident) => {
        $then! {
            /// Rows and columns of text.
            Table = "table", "Table", "A,B,...", table_parallel;
            /// Parallel coordinates.
            Parallel = "parallel", "Parallel coordinates", "A,B,...", table_parallel;
            /// A scatterplot for each pair of columns.
            Splom = "splom", "Scatterplot matrix", "A,B,...", facets;
            /// The same facets, folded into one box.
            Hyperbox = "hyperbox", "Hyperbox", "A,B,...", facets;
            /// A series as centred bars: `linear:TIME,VALUE`.
            Linear = "linear", "Linear chart", "[TIME,]VALUE", spiral;
            /// The same series, with one turn for each period.
            Spiral = "spiral", "Spiral", "[TIME,]VALUE", spiral;
            /// A hierarchy as half a circle of rings, or a table grouped by `sunburst:GROUP,SUBGROUP,VALUE`.
            Sunburst = "sunburst", "Sunburst", "GROUP,...[,VALUE]", sunburst;
            /// The same as nested bands, whose heights are their shares.
            Treemap = "treemap", "Treemap", "GROUP,...[,VALUE]", sunburst;
            /// A sunburst that goes all the way round.
            SunburstFull = "sunburst-full", "Full sunburst", "GROUP,...[,VALUE]", sunburst;
            /// A treemap of nearly square tiles.
            TreemapSquarified = "treemap-squarified", "Squarified treemap", "GROUP,...[,VALUE]", treemap;
            /// A treemap whose levels are cut across and down in turn.
            TreemapSliced = "treemap-sliced", "Slice-and-dice treemap", "GROUP,...[,VALUE]", treemap;
            /// A graph as dots and links.
            NodeLink = "node-link", "Node-link diagram", "", node_link;
            /// Dots: `scatter:X,Y` or `scatter:X,Y,SIZE`.
            Scatter = "scatter", "Scatterplot", "X,Y[,SIZE]", scatter;
            /// Counts, sums or other aggregates: `bar:GROUP`, `bar:GROUP,VALUE` or `bar:GROUP,mean(VALUE)`.
            Bar = "bar", "Bar chart", "GROUP[,VALUE]", bar;
            /// The same, as shares of a circle.
            Pie = "pie", "Pie chart", "GROUP[,VALUE]", pie;
            /// A series: `line:TIME,VALUE`.
            Line = "line", "Line chart", "[TIME,]VALUE", line;
            /// Counts or other aggregates as the colours of a grid: `heatmap:X,Y` or `heatmap:X,Y,VALUE`.
            Heatmap = "heatmap", "Heat map", "X,Y[,VALUE]", heatmap;
            /// Dots along one axis, side by side where they would overlap: `swarm:VALUE` or `swarm:VALUE,GROUP`.
            Swarm = "swarm", "Swarm", "VALUE[,GROUP]", swarm;
            /// Points on the earth: `map:LONGITUDE,LATITUDE` or `map:LONGITUDE,LATITUDE,SIZE`.
            Map = "map", "Map", "LONGITUDE,LATITUDE[,SIZE]", map;
        }
    };
}
