//! For each of the inputs, which end in NUL, prints a line of fields between tabs: what `parse` gives, the tree of
//! `recover_tree_from`, and each of its errors.

mod module;

fn main() {
    for input in std::io::read_to_string(std::io::stdin()).unwrap().split_terminator('\0') {
        match module::parse(input) {
            Ok(node) => print!("{node}"),
            Err(error) => print!("{error}"),
        }
        let (tree, errors) = module::recover_tree_from(input, module::tokenize(input));
        println!("\t{tree}{}", errors.iter().map(|error| format!("\t{error}")).collect::<String>());
    }
}
