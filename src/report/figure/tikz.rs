//! A backend that makes the charts draw in TikZ, so that a figure takes its paper's fonts.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};

use super::SCALE;
use crate::report::{latex, subscript};

/// The file's first line starts so.
pub const SIGNATURE: &str = "% A figure from menusmith";

type Written = Result<(), DrawingErrorKind<Infallible>>;

/// The file, around what a [`TikzBackend`] has written.
pub fn document(commands: &str, (width, height): (u32, u32)) -> String {
    // Compiled alone, it gets a page of its own size, with TeX's margin of an inch all round.
    let [wide, high] = [width, height].map(|pixels| SCALE * f64::from(pixels) + 1.0);
    let opening = latex::opening(&format!(
        r"  \usepackage{{tikz}}
  \usepackage[paperwidth=\dimexpr{wide:.0}pt+2in, paperheight=\dimexpr{high:.0}pt+2in, margin=1in]{{geometry}}
  \pagestyle{{empty}}
"
    ));
    format!(
        r"{SIGNATURE}. Compile this file alone, or \input it after \usepackage{{tikz}}.
{opening}
\noindent\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, font=\fontsize{{8}}{{9}}\selectfont, inner sep=0pt, line join=round, line cap=round]
\useasboundingbox (0,0) rectangle ({width},{height});
{commands}\end{{tikzpicture}}
\menusmithend
"
    )
}

pub struct TikzBackend<'a> {
    commands: &'a mut String,
    size: (u32, u32),
}

impl<'a> TikzBackend<'a> {
    pub fn new(commands: &'a mut String, size: (u32, u32)) -> Self {
        Self { commands, size }
    }

    fn shape(&mut self, path: &str, style: &impl BackendStyle, is_filled: bool) -> Written {
        let verb = if is_filled { "fill" } else { "draw" };
        let width = SCALE * f64::from(style.stroke_width());
        let paint = paint(style.color());
        *self.commands += &format!("\\{verb}[{paint}, line width={width:.2}pt] {path};\n");
        Ok(())
    }
}

fn paint(colour: BackendColor) -> String {
    let (red, green, blue) = colour.rgb;
    let opacity = colour.alpha;
    format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}, opacity={opacity}")
}

fn point((x, y): BackendCoord) -> String {
    format!("({x},{y})")
}

impl DrawingBackend for TikzBackend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> Written {
        Ok(())
    }

    fn present(&mut self) -> Written {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Written {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Written {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Written {
        self.shape(
            &format!("{} rectangle {}", point(from), point(to)),
            style,
            fill,
        )
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Written {
        let points: Vec<String> = path.into_iter().map(point).collect();
        self.shape(&points.join(" -- "), style, false)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Written {
        let points: Vec<String> = corners.into_iter().map(point).collect();
        self.shape(&(points.join(" -- ") + " -- cycle"), style, true)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Written {
        self.shape(
            &format!("{} circle[radius={radius}]", point(centre)),
            style,
            fill,
        )
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        at: BackendCoord,
    ) -> Written {
        let anchor = style.anchor();
        let upright = match anchor.v_pos {
            VPos::Top => "north",
            VPos::Center => "mid",
            VPos::Bottom => "south",
        };
        let across = match anchor.h_pos {
            HPos::Left => " west",
            HPos::Center => "",
            HPos::Right => " east",
        };
        // The charts turn clockwise, and TikZ the other way.
        let turn = match style.transform() {
            FontTransform::None => 0,
            FontTransform::Rotate90 => 270,
            FontTransform::Rotate180 => 180,
            FontTransform::Rotate270 => 90,
        };

        let text = subscript::in_latex(text);
        let at = point(at);
        *self.commands +=
            &format!("\\node[anchor={upright}{across}, rotate={turn}] at {at} {{{text}}};\n");
        Ok(())
    }
}
