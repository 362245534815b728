package com.acme;

import com.acme.books.Book;
import java.util.List;

final class Names {
  static List<Object> of(Book book) {
    return List.of(
        book.getTitle(),
        book.getTitleAttribute(),
        book.getID(),
        book.getId(),
        book.getAB(),
        book.getAB2(),
        book.getGröße());
  }
}
