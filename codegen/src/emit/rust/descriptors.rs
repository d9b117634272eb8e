//! The runtime's descriptors as constants. Each says only how it differs from the default.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use regbook::describe::{
    Access, Action, Check, Choice, Condition, Device, Field, Input, Kind, More, Register, Stage,
    Stages, Step, Upload, Values,
};
use regbook_model::toolkit::model::Model;

use super::literals::*;
use super::{Printer, integer};

/// rustc is slow on one very long array.
const REGISTERS_PER_STATIC: usize = 64;

pub(super) fn print(model: &Model, out: &mut Printer) {
    let mut writer = Writer::default();
    let chunks = model.registers.chunks(REGISTERS_PER_STATIC);
    let groups: Vec<_> =
        (0..chunks.len()).map(|number| format_ident!("REGISTERS_{number}")).collect();
    let device = writer.device(model.device);
    out.items(quote! {
        use ::regbook::describe::*;

        pub(super) static DEVICE: Device = #device;
        pub(super) static REGISTERS: &[&[Register]] = &[#(&#groups),*];
    });
    for (name, group) in groups.iter().zip(chunks) {
        let count = integer(group.len() as u32);
        let registers = group.iter().map(|register| writer.register(register.descriptor));
        out.items(quote!(static #name: [Register; #count] = [#(#registers),*];));
    }
    for (position, action) in model.actions.iter().enumerate() {
        let (name, action) = (format_ident!("ACTION_{position}"), writer.action(action.descriptor));
        out.items(quote!(pub(super) static #name: Action = #action;));
    }
    for (position, upload) in model.uploads.iter().enumerate() {
        let (name, upload) = (format_ident!("UPLOAD_{position}"), writer.upload(upload.descriptor));
        out.items(quote!(pub(super) static #name: Upload = #upload;));
    }
    out.items(writer.shared);
}

/// Gives equal lists of fields, and each enum's choices, one static between them.
#[derive(Default)]
struct Writer {
    fields: HashMap<String, Ident>,
    choices: HashMap<*const Choice, Ident>,
    /// Other constants, by their text.
    others: HashMap<String, Ident>,
    shared: TokenStream,
}

impl Writer {
    /// Names an expression, which many registers are likely to have.
    fn share(&mut self, kind: TokenStream, value: TokenStream) -> TokenStream {
        let next = self.others.len();
        let name = self.others.entry(value.to_string()).or_insert_with(|| {
            let name = format_ident!("SHARED_{next}");
            self.shared.extend(quote!(const #name: &#kind = #value;));
            name
        });
        quote!(#name)
    }

    fn more(&mut self, more: &More) -> TokenStream {
        let more = differences!(quote!(&More::NONE), more, More::NONE;
            checks => slice(more.checks.iter().map(|check| self.check(check))),
            writing => some(more.writing.map(|writing| self.register(writing)).map(|own| quote!(&#own))),
            needs_of_own_words => integer(more.needs_of_own_words),
            apart => slice(more.apart.iter().map(|&offset| integer(offset))),
            masked => plain(more.masked),
            letter => some(more.letter.map(|letter| quote!(#letter))),
            calendars => slice(more.calendars.iter().map(calendar)),
        );
        self.share(quote!(More), more)
    }

    fn check(&mut self, check: &Check) -> TokenStream {
        let mut condition = |own| {
            let own = self.condition(own);
            self.share(quote!(Condition), quote!(&#own))
        };
        let (name, entry, what) = match *check {
            Check::Valid(entry, own) => (quote!(Valid), entry, condition(own)),
            Check::Sound(entry, own) => (quote!(Sound), entry, condition(own)),
            Check::Required(entry, own) => (quote!(Required), entry, condition(own)),
            Check::Least(entry, field) => (quote!(Least), entry, position(field)),
            Check::Most(entry, field) => (quote!(Most), entry, position(field)),
            _ => return TokenStream::new(),
        };
        call(quote!(Check::#name), [integer(entry), what])
    }

    fn needs(&mut self, register: &Register) -> TokenStream {
        let list = slice(register.scales.iter().map(|scale| self.register(scale)));
        if register.more.checks.is_empty() { list } else { self.share(quote!([Register]), list) }
    }

    fn choices(&mut self, choices: &'static [Choice]) -> TokenStream {
        let next = self.choices.len();
        let name = self.choices.entry(choices.as_ptr()).or_insert_with(|| {
            let list = slice(choices.iter().map(|choice| {
                let (name, value) = (choice.name, integer(choice.value));
                differences!(quote!(Choice::new(#name, #value)), choice, Choice::new("", 0); writable => plain(choice.writable))
            }));
            let name = format_ident!("CHOICES_{next}");
            self.shared.extend(quote!(const #name: &[Choice] = #list;));
            name
        });
        quote!(#name)
    }

    fn field(&mut self, field: &Field) -> TokenStream {
        let (name, kind, bits) = (field.name, kind(field.kind), integer(field.bits));
        let (new, default) =
            match field.shift.filter(|_| field.kind == Kind::Bool && field.bits == 1) {
                Some(shift) => (integer(shift), Field::flag(name, shift)),
                None => (TokenStream::new(), Field::new(field.kind, field.bits)),
            };
        let new = if new.is_empty() {
            quote!(Field::new(#kind, #bits))
        } else {
            quote!(Field::flag(#name, #new))
        };
        differences!(new, field, default;
            name => quote!(#name),
            word => integer(field.word),
            words => integer(field.words),
            shift => some(field.shift.map(integer)),
            encoding by spelled_in => variant(quote!(Encoding), field.spelled_in()),
            word_order => some(field.word_order.map(order)),
            byte_order => order(field.byte_order),
            scale => scale(field.scale),
            min => some(field.min.map(number)),
            max => some(field.max.map(number)),
            except => slice(field.except.iter().map(|(first, last)| quote!((#first, #last)))),
            unavailable => slice(field.unavailable.iter().map(|&raw| integer(raw))),
            choices => self.choices(field.choices),
            writable => plain(field.writable),
            idle => some(field.idle.map(integer)),
            epoch => some(field.epoch.map(integer)),
            numbered => integer(field.numbered),
        )
    }

    fn fields(&mut self, fields: &[Field]) -> Ident {
        let list = slice(fields.iter().map(|field| self.field(field)));
        let next = self.fields.len();
        let name = self.fields.entry(list.to_string()).or_insert_with(|| {
            let name = format_ident!("FIELDS_{next}");
            self.shared.extend(quote!(const #name: &[Field] = #list;));
            name
        });
        name.clone()
    }

    fn reference(&mut self, field: &Field) -> TokenStream {
        let field = self.field(field);
        quote!(&#field)
    }

    fn register(&mut self, register: &Register) -> TokenStream {
        let (path, address, fields) =
            (register.path, integer(register.address), self.fields(register.fields));
        let (new, default) = match register.access {
            Access::Rw => (quote!(rw), Register::rw("", register.address, &[])),
            _ => (quote!(new), Register::new("", register.address, &[])),
        };
        differences!(quote!(Register::#new(#path, #address, #fields)), register, default;
            table => variant(quote!(Table), register.table),
            write_address => integer(register.write_address),
            words => integer(register.words),
            access => variant(quote!(Access), register.access),
            whole => some(register.whole.map(|whole| self.reference(whole))),
            repeats => slice(register.repeats.iter().map(|repeat| {
                let parts = [repeat.first, repeat.count, repeat.stride.into()].map(integer);
                quote!(Repeat::new(#(#parts),*))
            })),
            scales => self.needs(register),
            write_multiple => plain(register.write_multiple),
            alone => plain(register.alone),
            on_demand => plain(register.on_demand),
            links => variant(quote!(Links), register.links),
            more => self.more(register.more),
        )
    }

    fn condition(&mut self, condition: &Condition) -> TokenStream {
        let (register, field, reason) =
            (self.register(condition.register), position(condition.field), condition.reason);
        let is = Some(condition.values.is)
            .filter(|&is| condition.values == Values::new(is))
            .unwrap_or_default();
        let (listed, default) = (numbers(is), Condition::new(condition.register, 0, is, ""));
        differences!(quote!(Condition::new(&#register, #field, #listed, #reason)), condition, default;
            values => values(condition.values),
            trusted_for => duration(condition.trusted_for),
        )
    }

    fn conditions(&mut self, conditions: &[Condition]) -> TokenStream {
        slice(conditions.iter().map(|condition| self.condition(condition)))
    }

    fn input(&mut self, input: Input) -> TokenStream {
        match input {
            Input::Constant(value) => call(quote!(Input::Constant), [number(value)]),
            Input::Argument(at) => call(quote!(Input::Argument), [position(at)]),
            Input::Field(at) => call(quote!(Input::Field), [position(at)]),
            Input::Held(register) => {
                let register = self.register(register);
                quote!(Input::Held(&#register))
            }
            _ => quote!(Input::Row),
        }
    }

    fn steps(&mut self, steps: &[Step]) -> TokenStream {
        slice(steps.iter().map(|step| {
            let (register, field, input) = (self.register(step.register), position(step.field), self.input(step.input));
            differences!(quote!(Step::new(&#register, #field, #input)), step, Step::new(step.register, 0, step.input);
                instances => slice(step.instances.iter().map(|&input| self.input(input))),
                when => slice(step.when.iter().map(when)),
            )
        }))
    }

    fn action(&mut self, action: &Action) -> TokenStream {
        let (name, steps) = (action.name, self.steps(action.steps));
        differences!(quote!(Action::new(#name, #steps)), action, Action::new("", &[]);
            requires => self.conditions(action.requires),
            finally => self.steps(action.finally),
        )
    }

    fn stages(&mut self, stages: &Stages) -> TokenStream {
        let [header, row] = [stages.header, stages.row].map(|stage| {
            differences!(call(quote!(Stage::new), [self.steps(stage.fields)]), stage, Stage::new(&[]);
                before => self.steps(stage.before),
                after => self.steps(stage.after),
                select => self.steps(stage.select),
            )
        });
        call(
            quote!(&Stages::new),
            [header, row, self.steps(stages.after), optional(stages.last.as_ref().map(when))],
        )
    }

    fn upload(&mut self, upload: &Upload) -> TokenStream {
        let (header, count, row) =
            (self.register(upload.header), self.reference(upload.count), self.register(upload.row));
        differences!(quote!(Upload::new(&#header, #count, &#row)), upload, Upload::new(upload.header, upload.count, upload.row);
            header_rules => rules(upload.header_rules),
            row_rules => rules(upload.row_rules),
            requires => self.conditions(upload.requires),
            pause => duration(upload.pause),
            recover_after => duration(upload.recover_after),
            restarts => integer(upload.restarts),
            settle => duration(upload.settle),
            done_when => self.conditions(upload.done_when),
            done_within => duration(upload.done_within),
            stages => some(upload.stages.map(|stages| self.stages(stages))),
            readable => plain(upload.readable),
        )
    }

    fn device(&mut self, device: &Device) -> TokenStream {
        let name = device.name;
        differences!(quote!(Device::new(#name, &[])), device, Device::new("", &[]);
            serial => some(device.serial.map(|line| {
                let (baud, data, stop) = (integer(line.baud), integer(line.data_bits), integer(line.stop_bits));
                let parity = variant(quote!(::regbook::Parity), line.parity);
                quote!(::regbook::SerialSettings::new(#baud, #data, #parity, #stop))
            })),
            word_order => order(device.word_order),
            max_read => integer(device.max_read),
            max_read_bits => integer(device.max_read_bits),
            pace => duration(device.pace),
            quiet => duration(device.quiet),
            settle => duration(device.settle),
            tolerate => slice(device.tolerate.iter().map(|kind| variant(quote!(Tolerance), kind))),
            runs => spans(device.runs),
            probes => spans(device.probes),
            write_requires => self.conditions(device.write_requires),
            trusts => plain(device.trusts),
            ascii => some(device.ascii.map(|rules| {
                let parts = [rules.first_number.into(), rules.max_command.into(), rules.min, rules.max].map(integer);
                quote!(AsciiRules::new(#(#parts),*))
            })),
        )
    }
}
