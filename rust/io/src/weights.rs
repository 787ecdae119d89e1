//! The weights of vertices, kept as the file spells them so that no digit is lost.

use std::ops::Range;

use super::Parsed;
use super::edges::grow;
use super::error::{Result, quote};
use super::line::Line;

/// A line for each vertex, blank where its weight is missing; or why the weights cannot be used.
/// The graph is sound without them, so such a fault is not an error.
pub type Weights = std::result::Result<Vec<u8>, String>;

/// Longer than any number that is accepted as a weight.
const MAX_WORD: usize = 1000;

/// Adds the weight of the next vertex.
pub fn push(text: &mut Vec<u8>, word: &[u8]) -> Result<()> {
    let word = &word[..word.len().min(MAX_WORD)];
    grow(text, word.len() + 1)?;
    text.extend_from_slice(word);
    text.push(b'\n');
    Ok(())
}

/// Weights from lines such as `n VERTEX WEIGHT`, which come in any order.
#[derive(Default)]
pub struct Listed {
    text: Vec<u8>,
    /// Where each vertex has its weight in `text`.
    places: Vec<Range<usize>>,
    pub count: u32,
    fault: Option<String>,
}

impl Listed {
    pub fn add(&mut self, line: Line, vertices: u32) -> Result<()> {
        let words: Vec<_> = line.words().skip(1).take(3).collect();
        let found = match words[..] {
            [vertex, weight] => line.vertex(vertex, vertices).map(|v| (v, weight)),
            _ => Err(line.expected("a weight 'n VERTEX WEIGHT'")),
        };
        let fault = match found {
            Ok((v, weight)) => {
                let missing = vertices as usize - self.places.len();
                grow(&mut self.places, missing)?;
                self.places.resize(vertices as usize, 0..0);
                let (place, start) = (&mut self.places[v as usize], self.text.len());
                let earlier = &self.text[place.clone()];
                if earlier.is_empty() {
                    push(&mut self.text, weight)?;
                    *place = start..self.text.len() - 1;
                    self.count += 1;
                    return Ok(());
                } else if earlier == weight {
                    return Ok(());
                }
                let both = format!("{} and {}", quote(earlier), quote(weight));
                line.error(format!("vertex {} has two weights, {both}", v + 1))
            }
            Err(fault) => fault,
        };
        self.fault.get_or_insert_with(|| fault.to_string());
        Ok(())
    }

    /// A vertex without a line weighs 1, as the DIMACS specification says.
    pub fn give_to(self, parsed: &mut Parsed) -> Result<()> {
        let unlisted = parsed.graph.num_vertices() - self.count as usize;
        parsed.weights = self.finish()?;
        if unlisted > 0 && matches!(parsed.weights, Some(Ok(_))) {
            parsed.notes.push(format!(
                "{unlisted} of the vertices have no 'n' line, so their weights are 1"
            ));
        }
        Ok(())
    }

    fn finish(self) -> Result<Option<Weights>> {
        if self.fault.is_some() || self.count == 0 {
            return Ok(self.fault.map(Err));
        }
        let mut text = Vec::new();
        for place in self.places {
            let word = &self.text[place];
            push(&mut text, if word.is_empty() { b"1" } else { word })?;
        }
        Ok(Some(Ok(text)))
    }
}
