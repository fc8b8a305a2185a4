//! Shapes as text: `KIND:NUMBERS`, and then any of `@turn=DEGREES`, `@stops=U:AT,...`, `@flip-u` and `@flip-v`.

use std::fmt;

use glam::{DAffine2, DVec2, dvec2};
use kurbo::BezPath;

use super::Band;
use super::form::{Form, Shape, check_number};
use crate::{Error, Result};

const KINDS: [(&str, &str); 8] = [
    ("rect", "X,Y,W,H"),
    ("quad", "X,Y,X,Y,X,Y,X,Y"),
    ("circle", "CX,CY,R"),
    ("ring", "CX,CY,R_INNER,R_OUTER"),
    ("spiral", "CX,CY,R,TURNS"),
    ("trace", "WIDTH:X,Y,X,Y,..."),
    ("double", "X,Y,.../X,Y,..."),
    ("bezier", "WIDTH:SVG-PATH-DATA"),
];

impl std::str::FromStr for Shape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parts = text.split('@').map(str::trim);
        let mut shape = Self::from(form(parts.next().unwrap_or_default())?).checked()?;
        for option in parts {
            match option.split_once('=').unwrap_or((option, "")) {
                ("turn", degrees) => shape = turned(shape, number(degrees)?),
                ("stops", list) => shape.stops = stops(list)?,
                ("flip-u", "") => shape.flips[0] = true,
                ("flip-v", "") => shape.flips[1] = true,
                _ => {
                    return Err(Error::setting(format!(
                        "'@{option}' is no option of a shape; there are @turn=DEGREES, @stops=U:AT,..., @flip-u and @flip-v"
                    )));
                }
            }
        }
        Ok(shape)
    }
}

fn form(text: &str) -> Result<Form> {
    let (kind, rest) = text.split_once(':').unwrap_or((text, ""));
    let Some((_, pattern)) = KINDS.iter().find(|(name, _)| *name == kind) else {
        let names = KINDS.map(|(name, _)| name).join(", ");
        return Err(Error::setting(format!("there is no shape called '{kind}'; there are {names}")));
    };
    let misshapen = || Error::setting(format!("write a {kind} as {kind}:{pattern}"));
    let points = |list: &str| match numbers(list)?.as_chunks() {
        (pairs, []) => Ok(pairs.iter().copied().map(DVec2::from).collect::<Vec<_>>()),
        _ => Err(misshapen()),
    };
    let halves = |separator| rest.split_once(separator).ok_or_else(misshapen);
    let turn = 0.0;
    Ok(match kind {
        "quad" => Form::Quad(points(rest)?.try_into().map_err(|_| misshapen())?),
        "trace" => Form::Trace { width: number(halves(':')?.0)?, points: points(halves(':')?.1)? },
        "double" => Form::Double([points(halves('/')?.0)?, points(halves('/')?.1)?]),
        "bezier" => Form::Bezier { width: number(halves(':')?.0)?, path: path(halves(':')?.1)? },
        _ => match (kind, numbers(rest)?.as_slice()) {
            ("rect", &[x, y, width, height]) => Form::Rect { corner: dvec2(x, y), size: dvec2(width, height), turn },
            ("circle", &[x, y, outer]) => Form::Ring { center: dvec2(x, y), inner: 0.0, outer, turn },
            ("ring", &[x, y, inner, outer]) => Form::Ring { center: dvec2(x, y), inner, outer, turn },
            ("spiral", &[x, y, radius, turns]) => Form::Spiral { center: dvec2(x, y), radius, turns, turn },
            _ => return Err(misshapen()),
        },
    })
}

fn number(text: &str) -> Result<f64> {
    let number = text.trim().parse().map_err(|_| Error::setting(format!("'{text}' is not a number")))?;
    check_number(number).map(|()| number)
}

fn numbers(list: &str) -> Result<Vec<f64>> {
    let parts = list.split(|letter: char| letter == ',' || letter.is_whitespace());
    parts.filter(|part| !part.is_empty()).map(number).collect()
}

fn path(data: &str) -> Result<BezPath> {
    let fault =
        |cause: &dyn fmt::Display| Error::setting(format!("the path is not SVG path data of finite numbers ({cause})"));
    // An arc becomes curves as it is parsed, and a vast one would become endlessly many. It starts where the step
    // before it ended, and grows until it reaches its own end.
    for step in svgtypes::PathParser::from(data) {
        use svgtypes::PathSegment::*;
        let numbers = match step.map_err(|error| fault(&error))? {
            EllipticalArc { rx, ry, x, y, .. } => {
                vec![rx, ry, x, y, rx.abs().max(ry.abs()) / rx.abs().min(ry.abs()).max(f64::MIN_POSITIVE)]
            }
            MoveTo { x, y, .. } | LineTo { x, y, .. } | CurveTo { x, y, .. } | SmoothCurveTo { x, y, .. } => vec![x, y],
            Quadratic { x, y, .. } | SmoothQuadratic { x, y, .. } => vec![x, y],
            HorizontalLineTo { x: end, .. } | VerticalLineTo { y: end, .. } => vec![end],
            ClosePath { .. } => Vec::new(),
        };
        numbers.into_iter().try_for_each(check_number)?;
    }
    BezPath::from_svg(data).map_err(|error| fault(&error))
}

fn stops(list: &str) -> Result<Vec<[f64; 2]>> {
    let flat = numbers(&list.replace(':', ","))?;
    let (stops, rest) = flat.as_chunks::<2>();
    let with_ends = [&[[0.0; 2]], stops, &[[1.0; 2]]].concat();
    if rest.is_empty() && with_ends.windows(2).all(|pair| pair[0][0] < pair[1][0] && pair[0][1] < pair[1][1]) {
        return Ok(stops.to_vec());
    }
    Err(Error::setting("write stops as @stops=U:AT,U:AT,..., where U and AT both rise, above 0 and below 1"))
}

fn turned(mut shape: Shape, degrees: f64) -> Shape {
    if let Form::Rect { turn, .. } | Form::Ring { turn, .. } | Form::Spiral { turn, .. } = &mut shape.form {
        *turn += degrees;
        return shape;
    }
    let center = Band::new(&shape).bounds.center();
    let about_center = DAffine2::from_angle_translation(degrees.to_radians(), center);
    shape.moved(about_center * DAffine2::from_translation(-center))
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |points: &[DVec2]| points.iter().map(|at| format!("{},{}", at.x, at.y)).collect::<Vec<_>>().join(",");
        match &self.form {
            Form::Rect { corner, size, .. } => write!(out, "rect:{}", list(&[*corner, *size])),
            Form::Quad(corners) => write!(out, "quad:{}", list(corners)),
            Form::Ring { center, inner: 0.0, outer, .. } => write!(out, "circle:{},{outer}", list(&[*center])),
            Form::Ring { center, inner, outer, .. } => write!(out, "ring:{},{inner},{outer}", list(&[*center])),
            Form::Spiral { center, radius, turns, .. } => write!(out, "spiral:{},{radius},{turns}", list(&[*center])),
            Form::Trace { width, points } => write!(out, "trace:{width}:{}", list(points)),
            Form::Double([first, second]) => write!(out, "double:{}/{}", list(first), list(second)),
            Form::Bezier { width, path } => write!(out, "bezier:{width}:{}", path.to_svg()),
        }?;
        if let Form::Rect { turn, .. } | Form::Ring { turn, .. } | Form::Spiral { turn, .. } = self.form
            && turn != 0.0
        {
            write!(out, "@turn={turn}")?;
        }
        for (index, [u, at]) in self.stops.iter().enumerate() {
            write!(out, "{}{u}:{at}", if index == 0 { "@stops=" } else { "," })?;
        }
        let flips = ["@flip-u", "@flip-v"].into_iter().zip(self.flips);
        flips.filter(|&(_, is_flipped)| is_flipped).try_for_each(|(option, _)| out.write_str(option))
    }
}

impl TryFrom<String> for Shape {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Shape> for String {
    fn from(shape: Shape) -> Self {
        shape.to_string()
    }
}
