//! What a top level tells the line editor. Without one, none of this does anything.

use trilogue_stream::{LineEditor, StreamId};

use crate::{Machine, Scope};

impl Machine {
    fn line_editor(&mut self) -> Option<&mut (dyn LineEditor + 'static)> {
        self.streams.get_mut(StreamId::INPUT)?.line_editor()
    }

    /// Offers the names of the predicates that the scope can call.
    pub fn offer_completions(&mut self, scope: Scope) {
        if self.line_editor().is_none() {
            return;
        }
        let module = self.module(scope.module);
        let own = self.procedures_of(scope.module).into_iter().map(|id| self.procedure(id).functor);
        let exporters = module.uses().iter().copied().chain([self.dialect(scope).system]);
        let exported = exporters.flat_map(|exporter| self.module(exporter).exports().iter().copied());
        let functors = own.chain(exported).chain(module.imports().map(|(functor, _)| functor));
        let mut words: Vec<String> = functors.map(|functor| functor.name_text().to_owned()).collect();
        words.sort_unstable();
        words.dedup();
        if let Some(editor) = self.line_editor() {
            editor.offer_words(words);
        }
    }

    /// Lets the `;` key alone answer the next line's question of whether to look for another solution.
    pub fn expect_answer(&mut self) {
        if let Some(editor) = self.line_editor() {
            editor.expect_answer();
        }
    }
}
